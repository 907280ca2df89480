// Cards for graceful degradation: a chip that keeps working after its first failure.
import type { DegradationFindings } from "#wasm";
import { html, nothing } from "lit";
import type { ReportOf } from "../../engine/types";
import type { Renderable } from "../../form/state";
import { countWithNoun, percent } from "../../format";
import type { Figure } from "../../plots/figure";
import { figureCard } from "../../plots/figure-element";
import { valueAt } from "../../scenario/draft";
import { lifePlayer } from "../life-player";
import { fractionsChart } from "../fractions-chart";
import type { Card, CardContext } from "../view";
import { boxesOf, tileBoxes } from "./layers";

type ChipReport = ReportOf<"chip">;
type Render = (context: CardContext<ChipReport>, findings: DegradationFindings) => Renderable;

const lifeCard: Render = (context) => {
  const { blocks } = context.report;
  return lifePlayer(context, {
    boxes: boxesOf(blocks),
    name: (block) => blocks[block]?.name ?? "",
    values: blocks.map(({ kelvin }) => kelvin),
    quantity: "Temperature (K)",
  });
};

const tileMap: Render = ({ report: { blocks }, scenario, dark, apply }, { tiles, spareTiles, required }) => {
  const members = tiles.map(({ core, routers }) =>
    [...core, ...routers].map((block) => blocks[block]?.name ?? ""),
  );
  const watts = tiles.map(({ core }) => core.reduce((sum, block) => sum + (blocks[block]?.watts ?? 0), 0));
  const role = (tile: number): string => (spareTiles.includes(tiles[tile]?.name ?? "") ? "spare" : "active");
  const neighbours = (tile: number): string =>
    tiles[tile]?.neighbours.map((other) => tiles[other]?.name).join("; ") ?? "";
  const listed = valueAt(scenario, "degradation.tiles") !== undefined;
  const toggleSpare = (tile: number): void => {
    const name = tiles[tile]?.name ?? "";
    const spares = spareTiles.includes(name)
      ? spareTiles.filter((other) => other !== name)
      : [...spareTiles, name];
    if (spares.length === tiles.length) return;
    apply({
      "degradation.spareTiles": spares.length > 0 ? spares : undefined,
      "degradation.active": undefined,
      "degradation.required": Math.min(required, tiles.length - spares.length),
    });
  };
  const figure: Figure = {
    title: "Tiles",
    onCell: toggleSpare,
    caption: `${countWithNoun(tiles.length, "tile")}, ${listed ? "as listed" : "found in the blocks' names"}, and ${countWithNoun(blocks.length - members.flat().length, "shared block")}. Click a tile to make it wait as a spare, or to put it back to work. Spares are grey.`,
    picture: {
      heatMap: {
        boxes: scenario.layers ? tileBoxes(tiles) : tiles.map(({ bounds }) => bounds),
        values: watts.map((power, tile) => (role(tile) === "spare" ? null : power)),
        scale: { label: "Core power at the start (W)", include: [0] },
        labels: tiles.map(({ name }) => name),
      },
    },
    describeCell: (tile) => [
      `${tiles[tile]?.name ?? ""}, ${role(tile)}`,
      countWithNoun(members[tile]?.length ?? 0, "block"),
      `Beside ${neighbours(tile)}`,
    ],
    table: () => ({
      columns: ["Tile", "Role", "Neighbours", "Blocks"],
      rows: tiles.map(({ name }, tile) => [
        name,
        role(tile),
        neighbours(tile),
        members[tile]?.join("; ") ?? "",
      ]),
    }),
  };
  const toggle = ({ target }: Event): void => {
    const root = (target as Node).getRootNode() as ShadowRoot;
    if (!listed) requestAnimationFrame(() => root.getElementById("degradation-tiles-0-blocks")?.focus());
    apply({
      "degradation.tiles": listed
        ? undefined
        : tiles.map(({ name }, tile) => ({ name, blocks: members[tile] })),
    });
  };
  return figureCard(
    figure,
    dark,
    html`<div class="controls">
      <button type="button" @click=${toggle}>
        ${listed ? "Find them from the names" : "Edit them in the form"}
      </button>
    </div>`,
  );
};

const causesCard: Render = ({ dark }, { causes: { tooFewCores, splitNetwork, sharedBlock } }) => {
  const picture = fractionsChart("Cause", "Share of chips", [
    ["Too few cores", tooFewCores],
    ["Split network", splitNetwork],
    ["Shared block", sharedBlock],
  ]);
  const caption = `In ${percent(splitNetwork, 2)} of the chips, enough sound cores were left, but failed routers had cut some off.`;
  return figureCard({ title: "What ends its life", caption, picture }, dark);
};

const coresCard: Render = ({ dark }, { workingCores, required }) => {
  const figure: Figure = {
    title: "Working cores",
    caption: "The mean number at each age. It stays level while spares last.",
    picture: {
      chart: {
        x: { label: "Time (years)" },
        y: { label: "Working cores", include: [0], whole: true },
        series: [
          {
            name: "All chips",
            style: 0,
            mark: "line",
            points: workingCores.map(({ time, mean }) => ({ x: time, y: mean })),
          },
          {
            name: "Chips that still work",
            style: 1,
            mark: "line",
            points: workingCores.map(({ time, amongSurvivors }) => ({ x: time, y: amongSurvivors })),
          },
        ],
        rules: [{ label: "Needed", at: required, horizontal: true }],
      },
    },
  };
  return figureCard(figure, dark);
};

const card = (name: string, height: number, render: Render, wide = false): Card<ChipReport> => ({
  name,
  height,
  wide,
  render: (context) => (context.report.degradation ? render(context, context.report.degradation) : nothing),
});

export const degradationCards = [
  card("life", 1.7, lifeCard),
  card("tiles", 1.5, tileMap),
  card("causes", 1, causesCard),
  card("cores", 1, coresCard),
];
