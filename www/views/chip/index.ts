import { html, nothing } from "lit";
import type { ReportOf } from "../../engine/types";
import type { Renderable } from "../../form/state";
import { change, countWithNoun, number } from "../../format";
import { listAt } from "../../scenario/draft";
import { temperatureText, timeText, shownUnit } from "../../units";
import { hazardCard } from "../life-figures";
import { missionWearCard } from "../mission/wear";
import { missionEditor } from "./mission-form";
import { reliabilityCard } from "../reliability-card";
import { sensitivityCard } from "../sensitivity";
import { sweepCard } from "../sweep";
import type { Result, View } from "../view";
import { degradationCards } from "./degradation";
import { constrainSpares } from "./degradation-form";
import { temperatureMap } from "./block-map";
import { blockList, mechanismBars } from "./blocks";
import "./compact-result";
import { floorplanCard, sectionCard } from "./heat-maps";
import { searchCard } from "./spare-search";
import { equalWorkWarning } from "./search-result";
import { transientCard } from "./transient";
import { chipForm, chipSpans } from "./form";
import { PLACEMENT_NOTE } from "./mcpat";
import "./studies";

type ChipReport = ReportOf<"chip">;

function origin({ report: { calibration, isBound } }: Result<ChipReport>): string | undefined {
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

function inputSummary({
  scenario,
  report: { blocks, samples, temperatureUnit, mission, isPlacementOurs },
}: Result<ChipReport>): string {
  const watts = `${number(blocks.reduce((sum, block) => sum + (block.watts ?? 0), 0))} W${mission ? " on average" : ""}`;
  const area = blocks.reduce((sum, { size }) => sum + size[0] * size[1], 0);
  if (scenario.synthetic) return `The floorplan and its ${watts} are synthetic.`;
  if (isPlacementOurs) return `${PLACEMENT_NOTE} It has ${number(1e6 * area)} mm² and ${watts}.`;
  const samplesText = (samples ?? 1) > 1 ? `over ${countWithNoun(samples ?? 1, "sample")}` : "steady";
  return temperatureUnit
    ? `Temperatures read as ${temperatureUnit === "celsius" ? "Celsius" : "kelvin"}, ${samplesText}.`
    : `Power read as ${watts} in all, ${samplesText}.`;
}

function editsNote({ scenario }: Result<ChipReport>): string {
  const { length } = listAt(scenario, "edits");
  return length > 0 ? ` That is with ${countWithNoun(length, "block")} edited.` : "";
}

const leakageNote = ({ leakageWatts }: ChipReport): string =>
  leakageWatts === undefined ? "" : ` Leakage adds ${number(leakageWatts, 3)} W.`;

function missionNote({ mission }: ChipReport): string {
  if (!mission) return "";
  return `The chip is on for ${number(mission.hours, 5)} hours in ${timeText(mission.years, "years")}, and the maps show its mean temperatures while on.`;
}

function equalWorkRemark({ degradation }: ChipReport): Renderable {
  const warning = degradation?.search && equalWorkWarning(degradation.search);
  return warning ? html`<p class="remark"><b>${warning}</b></p>` : nothing;
}

function firstFailureRemark({
  blocks,
  mttfWithoutRouters,
  firstFailureMttf,
  degradation,
}: ChipReport): Renderable {
  if (degradation)
    return html`<p class="remark">
      Its first block fails after <b>${timeText(firstFailureMttf, "years")}</b> on average.
    </p>`;
  const routers = blocks.filter(({ router }) => router).length;
  if (routers === 0 || mttfWithoutRouters === null) return nothing;
  return html`<p class="remark">
    Leaving out its ${countWithNoun(routers, "router")} would put the first failure at
    <b>${timeText(mttfWithoutRouters, "years")}</b>, ${change(mttfWithoutRouters, firstFailureMttf)}.
  </p>`;
}

export const chipView: View<ChipReport> = {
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
  spans: chipSpans,
  constrain: constrainSpares,
  subject: ({ report: { blocks, degradation } }) =>
    degradation
      ? `This chip of ${countWithNoun(degradation.tiles.length, "tile")}, with ${countWithNoun(degradation.spareTiles.length, "spare")} and ${countWithNoun(degradation.required, "core")} needed,`
      : `This chip of ${countWithNoun(blocks.length, "block")}, which dies with the first of them,`,
  accuracyNote: ({ report }) =>
    report.temperatureUnit
      ? undefined
      : `Exact for the solved temperatures. On test chips, those are within ${report.heat?.model === "resolved" ? "0.3 K of the heat equation's" : "1 K of HotSpot's"}.`,
  remarks: (result, settled) =>
    html`${equalWorkRemark(result.report)}
      <p class="remark">
        ${inputSummary(result)}${editsNote(result)}${leakageNote(result.report)} ${missionNote(result.report)}
      </p>
      ${result.report.heat?.model === "resolved" ? html`<corelife-compact-answer .result=${result} .settled=${settled}></corelife-compact-answer>` : nothing}
      ${firstFailureRemark(result.report)}`,

  map: ({ report: { blocks } }) => (blocks[0]?.corner ? temperatureMap(blocks, 1) : undefined),
  cards: [
    { name: "floorplan", height: 1.5, render: floorplanCard },
    reliabilityCard,
    { name: "section", height: 1.3, onlyByName: true, render: sectionCard },
    { name: "mission", wide: true, render: ({ report, dark }) => missionWearCard(report.mission, dark) },
    { name: "transient", height: 1.5, wide: true, render: transientCard },
    ...degradationCards,
    { name: "blocks", height: 1.2, wide: true, render: blockList },
    sensitivityCard(),
    { name: "search", height: 1.6, wide: true, render: searchCard },
    { name: "mechanisms", render: mechanismBars },
    hazardCard,
    sweepCard({
      defaultPaths: ["volts", "package.r_convec"],
      favourites: { volts: "Voltage", "package.ambient": "Ambient", "package.r_convec": "Cooling" },
      exclude: (scenario) => [
        "calibration.testedHours",
        "synthetic.seed",
        "degradation.search",
        ...listAt(scenario, "edits").map((_, index) => `edits.${index}.layer`),
        // Setting a field of these would switch them on.
        ...["synthetic", "leakage"].filter((key) => !scenario[key]),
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
