// The blocks, as a map and as a table.
import type { BlockFindings, HeatMap } from "#wasm";
import { html, nothing, type TemplateResult } from "lit";
import type { ReportOf } from "../../engine/types";
import type { Part } from "../../form/state";
import { number, percent } from "../../format";
import type { Figure, Table } from "../../plots/figure";
import { figureCard } from "../../plots/figure-element";
import { figureChoice } from "../figure-choice";
import { sharesChart } from "../shares";
import type { CardContext } from "../view";

type Context = CardContext<ReportOf<"chip">>;

const MOST_LABELS = 400;
const ZERO_CELSIUS = 273.15;

export const celsius = (kelvin: number): string => `${(kelvin - ZERO_CELSIUS).toFixed(1)} °C`;

export const boxesOf = (blocks: BlockFindings[]): HeatMap["boxes"] =>
  blocks.map(({ corner = [0, 0], size }) => [...corner, ...size]);

function blockTable(blocks: BlockFindings[]): Table {
  const powered = blocks[0]?.watts !== undefined;
  const row = ({ name, kelvin, failureShare, size, watts }: BlockFindings): Table["rows"][0] => [
    name,
    100 * failureShare,
    kelvin,
    1e6 * size[0] * size[1],
    ...(powered ? [watts ?? null] : []),
  ];
  return {
    columns: [
      "Block",
      "First failures (%)",
      "Temperature (K)",
      "Area (mm²)",
      ...(powered ? ["Power (W)"] : []),
    ],
    rows: blocks.toSorted((a, b) => b.failureShare - a.failureShare).map(row),
  };
}

export function floorplanMap({ report: { blocks }, dark }: Context): Part {
  if (!blocks[0]?.corner) return nothing;
  const describe = (block: BlockFindings | undefined): string[] =>
    block
      ? [
          block.name,
          `${block.kelvin.toFixed(2)} K, ${celsius(block.kelvin)}`,
          `${percent(block.failureShare)} of first failures`,
          ...(block.watts === undefined ? [] : [`${number(block.watts)} W`]),
        ]
      : [];
  const figure =
    (caption: string, scale: HeatMap["scale"], value: (block: BlockFindings) => number) => (): Figure => ({
      title: "Floorplan",
      caption,
      picture: {
        heatMap: {
          boxes: boxesOf(blocks),
          values: blocks.map(value),
          scale,
          labels: blocks.length > MOST_LABELS ? [] : blocks.map(({ name }) => name),
        },
      },
      describeCell: (index) => describe(blocks[index]),
      table: () => blockTable(blocks),
    });
  const hottest = blocks.reduce((a, b) => (b.kelvin > a.kelvin ? b : a));
  const figures = {
    Temperature: figure(
      `The hottest block is ${hottest.name}, at ${hottest.kelvin.toFixed(1)} K (${celsius(hottest.kelvin)}).`,
      { label: "Mean temperature (K)" },
      ({ kelvin }) => kelvin,
    ),
    "Share of failures": figure(
      "Each block's chance of being the first to fail. Area counts as well as heat.",
      { label: "Share of first failures", percent: true, include: [0] },
      ({ failureShare }) => failureShare,
    ),
  };
  return figureChoice(figures, dark);
}

export function blockList({ report: { blocks } }: Context): TemplateResult {
  return html`<section class="card padded">
    <h2>Blocks</h2>
    <p class="note">Those most likely to fail come first. A heading sorts by its column.</p>
    <corelife-table label="Blocks" .table=${blockTable(blocks)}></corelife-table>
  </section>`;
}

const SHORT_NAMES: Record<string, string | undefined> = {
  tddb: "TDDB",
  nbti: "NBTI",
  electromigration: "EM",
  stressMigration: "Stress",
  thermalCycling: "Cycling",
};

export function mechanismBars({
  report: { mechanisms, weakestMechanismMttf },
  dark,
}: Context): TemplateResult {
  const worst = mechanisms.reduce((a, b) => (b.failureShare > a.failureShare ? b : a));
  const alone =
    mechanisms.length > 1
      ? ` Counting it alone would put the first failure too late, at ${number(weakestMechanismMttf)} years.`
      : "";
  const figure: Figure = {
    title: "What fails first",
    caption: `${worst.label} causes ${percent(worst.failureShare, 2)} of first failures.${alone}`,
    picture: sharesChart(
      "Mechanism",
      "Share of first failures",
      mechanisms.map(({ name, label, failureShare }) => [SHORT_NAMES[name] ?? label, failureShare]),
    ),
    table: () => ({
      columns: ["Mechanism", "Share of first failures", "Mean life alone (years)"],
      rows: mechanisms.map(({ label, failureShare, mttf }) => [label, failureShare, mttf ?? "no wear"]),
    }),
  };
  return figureCard(figure, dark);
}
