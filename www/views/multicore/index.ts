import type { ReportOf } from "../../engine/types";
import { count, countWithNoun } from "../../format";
import { numberAt } from "../../scenario/draft";
import { hazardCard } from "../life-figures";
import { sensitivityCard } from "../sensitivity";
import { sweepCard } from "../sweep";
import type { View } from "../view";
import { clampRequired, multicoreForm, multicoreSpans } from "./form";
import { meshLifePlayer, meshMap, temperatureMap } from "./maps";
import { phasedVsAveraged, reliabilityWithBaselines, baselineTable } from "./baselines";

export const multicoreView: View<ReportOf<"multicore">> = {
  method: {
    steps:
      "Each simulated core draws one life and uses it up at a rate set by its temperature, through Black's equation. After every failure and at every change of phase, the work is spread again and the temperatures change. Many such chips are simulated, and their lives averaged.",
    assumptions: [
      "A core is heated only by its own work and its four neighbours'.",
      "Electromigration is the only cause of failure, with Weibull lives.",
      "The default constants are those of CALIPER's table generator, not of a particular process.",
    ],
    source: "CALIPER: Bolchini, Carminati, Gribaudo and Miele, 2014.",
  },
  timeUnit: () => "hours",
  form: multicoreForm,
  spans: multicoreSpans,
  constrain: clampRequired,

  subject({ scenario, report: { cores, fewestCores } }) {
    const [rows, cols] = [numberAt(scenario, "rows"), numberAt(scenario, "cols")];
    const chip = rows && cols ? `${rows}×${cols} mesh` : `chip of ${countWithNoun(cores, "core")}`;
    return `This ${chip}, which needs ${fewestCores === cores ? "every core" : `${count(fewestCores)} of ${rows ? "its cores" : "them"}`},`;
  },

  map: temperatureMap,
  cards: [
    { name: "life", height: 1.7, render: meshLifePlayer },
    { name: "reliability", render: reliabilityWithBaselines },
    { name: "map", height: 1.4, render: meshMap },
    hazardCard,
    { name: "shortcuts", height: 1.1, isExperiment: true, render: baselineTable },
    { name: "phases", isExperiment: true, render: phasedVsAveraged },
    sensitivityCard(),
    sweepCard({
      defaultPaths: ["workload.0.utilization", "shape"],
    }),
  ],
};
