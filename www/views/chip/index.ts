import { html, nothing } from "lit";
import type { ReportOf } from "../../engine/types";
import type { Part } from "../../form/state";
import { change, counted, number } from "../../format";
import { listAt, valueAt } from "../../scenario/draft";
import { temperatureText, timeText, shownUnit } from "../../units";
import { hazardCard } from "../life-figures";
import { missionShares } from "../mission/shares";
import { everyModeHas, hasMechanism, isConstantUnused, missionEditor } from "./mission-form";
import { reliabilityCard } from "../reliability-card";
import { sensitivityCard } from "../sensitivity";
import { sweepCard } from "../sweep";
import type { Result, View } from "../view";
import { degradationCards } from "./degradation";
import { keepSparesInStep } from "./degradation-form";
import { temperatureMap } from "./block-map";
import { blockList, mechanismBars } from "./blocks";
import "./compact-answer";
import { floorplanCard, sectionCard } from "./heat-maps";
import { searchCard } from "./spare-search";
import { flipAtEqualWork } from "./search-answer";
import { transientCard } from "./transient";
import { CAPACITIES, chipForm, chipSpans, ONE_DIE } from "./form";
import { PLACEMENT } from "./mcpat";
import "./studies";

type Shown = ReportOf<"chip">;

function origin({ report: { calibration, isBound } }: Result<Shown>): string | undefined {
  if (!calibration) return undefined;
  const { mttf, kelvin, isDefault, source = "this scenario's settings", coveredYears } = calibration;
  const point = `${timeText(mttf, "years", 3)} at ${temperatureText(kelvin)}`;
  if (isDefault)
    return `These ${shownUnit("years")} are relative: they rest on a convention, ${point}, and on no test.`;
  const covered =
    coveredYears === undefined
      ? ""
      : ` The tests covered ${timeText(coveredYears, "years", 3)} of this chip.`;
  return `${isBound ? "A bound. " : ""}Calibrated to ${isBound ? "at least " : ""}${point}, from ${source}.${covered}`;
}

function understood({
  scenario,
  report: { blocks, samples, temperatureUnit, mission, isPlacementOurs },
}: Result<Shown>): string {
  const watts = `${number(blocks.reduce((sum, block) => sum + (block.watts ?? 0), 0))} W${mission ? " on average" : ""}`;
  const area = blocks.reduce((sum, { size }) => sum + size[0] * size[1], 0);
  if (scenario.synthetic) return `The floorplan and its ${watts} are synthetic.`;
  if (isPlacementOurs) return `${PLACEMENT} It has ${number(1e6 * area)} mm² and ${watts}.`;
  const over = (samples ?? 1) > 1 ? `over ${counted(samples ?? 1, "sample")}` : "steady";
  return temperatureUnit
    ? `Temperatures read as ${temperatureUnit === "celsius" ? "Celsius" : "kelvin"}, ${over}.`
    : `Power read as ${watts} in all, ${over}.`;
}

function edits({ scenario }: Result<Shown>): string {
  const { length } = listAt(scenario, "edits");
  return length > 0 ? ` That is with ${counted(length, "block")} edited.` : "";
}

const leaked = ({ leakageWatts }: Shown): string =>
  leakageWatts === undefined ? "" : ` Leakage adds ${number(leakageWatts, 3)} W.`;

function onAndOff({ mission }: Shown): string {
  if (!mission) return "";
  return `The chip is on for ${number(mission.hours, 5)} hours in ${timeText(mission.years, "years")}, and the maps show its mean temperatures while on.`;
}

function flipRemark({ degradation }: Shown): Part {
  const flip = degradation?.search && flipAtEqualWork(degradation.search);
  return flip ? html`<p class="remark"><b>${flip}</b></p>` : nothing;
}

function withoutRouters({ blocks, mttfWithoutRouters, firstFailureMttf, degradation }: Shown): Part {
  if (degradation)
    return html`<p class="remark">
      Its first block fails after <b>${timeText(firstFailureMttf, "years")}</b> on average.
    </p>`;
  const routers = blocks.filter(({ router }) => router).length;
  if (routers === 0 || mttfWithoutRouters === null) return nothing;
  return html`<p class="remark">
    Leaving out its ${counted(routers, "router")} would put the first failure at
    <b>${timeText(mttfWithoutRouters, "years")}</b>, ${change(mttfWithoutRouters, firstFailureMttf)}.
  </p>`;
}

export const chipView: View<Shown> = {
  method: {
    steps:
      "Heat flows from the blocks through the die or the stack, the spreader and the sink. The resolved model solves the heat equation through each layer's depth; the compact one has one node for each layer, as HotSpot has. Each block's temperature gives its rate of wear under each mechanism, relative to the calibration. Lives with one Weibull shape combine exactly into the time of the first failure. A chip that carries on is simulated instead: after each failure its power moves, its mesh may split, and its temperatures are found again.",
    assumptions: [
      "Every life is relative to the calibration, which by default is a convention and no measurement.",
      "At the calibration's point, the mechanisms cause equal shares of the failures.",
      "Power is averaged over time unless the trace is followed, and grows with temperature only by the leakage given.",
    ],
    source: "REST: Yamamoto and Ababei, 2014, with mechanisms from RAMP and the package of HotSpot.",
  },
  timeUnit: () => "years",
  form: chipForm,
  editor: missionEditor,
  origin,
  originLines: 2,
  ignores: isConstantUnused,
  spans: chipSpans,
  follow: keepSparesInStep,
  subject: ({ report: { blocks, degradation } }) =>
    degradation
      ? `This chip of ${counted(degradation.tiles.length, "tile")}, with ${counted(degradation.spareTiles.length, "spare")} and ${counted(degradation.required, "core")} needed,`
      : `This chip of ${counted(blocks.length, "block")}, which dies with the first of them,`,
  exactness: ({ report }) =>
    report.temperatureUnit
      ? undefined
      : `Exact for the solved temperatures. On test chips, those are within ${report.heat?.model === "resolved" ? "0.3 K of the heat equation's" : "1 K of HotSpot's"}.`,
  remarks: (result, settled) =>
    html`${flipRemark(result.report)}
      <p class="remark">
        ${understood(result)}${edits(result)}${leaked(result.report)} ${onAndOff(result.report)}
      </p>
      ${result.report.heat?.model === "resolved" ? html`<corelife-compact-answer .result=${result} .settled=${settled}></corelife-compact-answer>` : nothing}
      ${withoutRouters(result.report)}`,

  map: ({ report: { blocks } }) => (blocks[0]?.corner ? temperatureMap(blocks, 1) : undefined),
  cards: [
    { name: "floorplan", height: 1.5, render: floorplanCard },
    reliabilityCard,
    { name: "section", height: 1.3, onlyByName: true, render: sectionCard },
    { name: "mission", wide: true, render: ({ report, dark }) => missionShares(report.mission, dark) },
    { name: "transient", height: 1.5, wide: true, render: transientCard },
    ...degradationCards,
    { name: "blocks", height: 1.2, wide: true, render: blockList },
    sensitivityCard(),
    { name: "search", height: 1.6, wide: true, render: searchCard },
    { name: "mechanisms", render: mechanismBars },
    hazardCard,
    sweepCard({
      first: ["volts", "package.r_convec"],
      favourites: { volts: "Voltage", "package.ambient": "Ambient", "package.r_convec": "Cooling" },
      skip: ({ synthetic, temperatures, layers, leakage, ...rest }) => [
        "calibration.testedHours",
        ...(everyModeHas(rest, "ambient") ? ["package.ambient"] : []),
        ...(hasMechanism(rest, "tddb") || valueAt(rest, "constants.arrhenius.voltageFactor")
          ? []
          : ["volts"]),
        ...CAPACITIES,
        "synthetic.seed",
        "degradation.search",
        ...(synthetic ? [] : ["synthetic"]),
        ...(temperatures ? ["package", "powerScale"] : []),
        ...listAt(rest, "edits").map((_, index) => `edits.${index}.layer`),
        ...(layers ? ONE_DIE : []),
        ...(leakage ? [] : ["leakage"]),
      ],
    }),
    {
      name: "routers",
      isExperiment: true,
      height: 1.1,
      wide: true,
      render: (context) =>
        context.scenario.synthetic && !context.report.degradation
          ? html`<corelife-router-studies .context=${context}></corelife-router-studies>`
          : nothing,
    },
  ],
};
