import type { Period, Series } from "#wasm";
import { html, nothing } from "lit";
import type { ReportOf } from "../../engine/types";
import { change, countWithNoun, halfWidth, number, percent } from "../../format";
import type { Figure } from "../../plots/figure";
import { figureCard } from "../../plots/figure-element";
import { timeText } from "../../units";
import { figureChoice } from "../figure-choice";
import { reliabilityCard } from "../reliability-card";
import { sensitivityCard } from "../sensitivity";
import { sweepCard } from "../sweep";
import type { View } from "../view";
import { comparison } from "./comparison";
import { managementForm, managementSpans } from "./form";
import { quickRun, quickRunNote } from "./quick-runs";
import { meanTemperatures } from "./tiles";
import "./tradeoffs";

type ManagementReport = ReportOf<"management">;

function timeline(
  { managed, unmanaged, target }: ManagementReport,
  key: "mttf" | "accumulatedMttf",
  caption: string,
): Figure {
  const run = (name: string, style: number, periods: Period[]): Series => ({
    name,
    style,
    mark: "line",
    points: periods.map((period) => ({ x: period.time, y: period[key] })),
  });
  return {
    title: "Mean life as the run starts",
    caption: `Both runs have the same workload. ${caption}`,
    picture: {
      chart: {
        x: { label: "Time (s)", include: [0] },
        y: { label: "Mean life (years)" },
        series: [run("Managed", 0, managed), run("Unmanaged", 1, unmanaged)],
        rules: [{ label: "Target", at: target, horizontal: true }],
      },
    },
  };
}

function predictions({ managed, unmanaged, estimatorError, trainingExamples }: ManagementReport): Figure {
  const run = (name: string, style: number, periods: Period[]): Series => ({
    name,
    style,
    mark: "dots",
    points: periods.map(({ mttf, estimatedMttf }) => ({ x: mttf, y: estimatedMttf })),
  });
  const lifetimes = [...managed, ...unmanaged].map(({ mttf }) => mttf);
  const diagonal = [Math.min(...lifetimes), Math.max(...lifetimes)].map((life) => ({ x: life, y: life }));
  return {
    title: "Predicted against true",
    caption: `The network was trained on ${countWithNoun(trainingExamples, "other state")} of this chip. Its estimates for tiles and chip are off by ${percent(estimatorError, 2)} on average, in the worse of the two runs.`,
    picture: {
      chart: {
        x: { label: "True mean life (years)" },
        y: { label: "Predicted (years)" },
        series: [
          run("Managed", 0, managed),
          run("Unmanaged", 1, unmanaged),
          { name: "Perfect", style: 5, mark: "line", points: diagonal },
        ],
      },
    },
  };
}

function uncertainty({ mttf, confidence, simulatedSeconds }: ManagementReport): string {
  const [error, seconds] = [timeText(halfWidth(mttf), "years", 2), number(simulatedSeconds)];
  return confidence === undefined
    ? `From one run of ${seconds} s, repeated for good.`
    : `± ${error} at ${percent(confidence, 6)} confidence, from ${seconds} s of runs.`;
}

export const managementView: View<ManagementReport> = {
  method: {
    steps:
      "The chip is simulated in small steps of time, with and without the controller, on the same workloads, until its life has settled. A neural network, trained here and now on the floorplan model's answers, tells the controller how long each tile would live. The reported lives come from the true wear.",
    assumptions: [
      "The generated chip, threads and traffic are synthetic.",
      "The chip goes on as in the simulated time for its whole life, and dies with its first block.",
      "A migration costs only a stall, during which the thread draws no power.",
    ],
    source: "REST's reliability manager: Yamamoto and Ababei, 2014, sections 5, 6 and 8.",
  },
  timeUnit: () => "years",
  form: managementForm,
  spans: managementSpans,
  subject: ({ report }) => `Under management, this chip of ${countWithNoun(report.tiles.length, "tile")}`,
  uncertaintyNote: ({ report }) =>
    `${change(1 + report.gainOverThrottling, 1)} on mere throttling by ${percent(report.performanceLoss, 2)}. ${uncertainty(report)}`,
  remarks: ({ report: { gain, unmanagedMttf, migrations, managed, targetMet, target } }) =>
    html`<p class="remark">
      That is ${change(1 + gain, 1)} on the unmanaged ${timeText(unmanagedMttf, "years")}, with
      ${countWithNoun(migrations, "migration")} in the ${number(managed.at(-1)?.time ?? 0)} s that are
      plotted. ${targetMet ? `The target of ${timeText(target, "years")} is met.` : ""}
    </p>`,

  map: ({ report: { tiles, managed } }) => meanTemperatures(tiles, managed),
  cards: [
    {
      name: "tiles",
      height: 1.7,
      render: (context) => html`<corelife-tile-player .context=${context}></corelife-tile-player>`,
    },
    reliabilityCard,
    { name: "comparison", height: 1.1, render: ({ report, dark }) => figureCard(comparison(report), dark) },
    {
      name: "timeline",
      height: 1.2,
      render: ({ report, dark }) =>
        figureChoice(
          {
            "Each period": () =>
              timeline(
                report,
                "mttf",
                "Each point is the life if the chip stayed as in that period, which is what the controller sees.",
              ),
            "So far": () =>
              timeline(
                report,
                "accumulatedMttf",
                "Each point is the life from all the wear so far. It is longer when the wear is spread over the tiles.",
              ),
          },
          dark,
        ),
    },
    {
      name: "tradeoffs",
      isExperiment: true,
      height: 1.2,
      wide: true,
      render: (context) => html`<corelife-tradeoffs .context=${context}></corelife-tradeoffs>`,
    },
    {
      name: "predictions",
      isExperiment: true,
      render: ({ report, dark }) =>
        report.trainingExamples > 0 ? figureCard(predictions(report), dark) : nothing,
    },
    sensitivityCard({ lowPrecision: { changes: quickRun, note: quickRunNote } }),
    sweepCard({
      defaultPaths: ["lossBudget"],
      lowPrecision: { changes: quickRun, note: quickRunNote },
      // Setting these is an error: leakage always, and the synthetic workload beside a file.
      exclude: ({ power, mcpat }) => ["leakage", (power ?? mcpat) ? "workload" : "workload.seed"],
    }),
  ],
};
