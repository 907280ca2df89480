import type { ReportOf } from "../../engine/types";
import { count, counted } from "../../format";
import { numberAt } from "../../scenario/draft";
import { hazardCard } from "../life-figures";
import { sweepCard } from "../sweep";
import type { View } from "../view";
import { keepRequired, multicoreForm, multicoreSpans } from "./form";
import { meshLife, meshMap } from "./maps";
import { phasedAgainstAveraged, reliabilityWithShortcuts, shortcutTable } from "./shortcuts";

export const multicoreView: View<ReportOf<"multicore">> = {
  timeUnit: () => "hours",
  form: multicoreForm,
  spans: multicoreSpans,
  follow: keepRequired,

  subject({ scenario, report: { cores, fewestCores } }) {
    const [rows, cols] = [numberAt(scenario, "rows"), numberAt(scenario, "cols")];
    const chip = rows && cols ? `${rows}×${cols} mesh` : `chip of ${counted(cores, "core")}`;
    return `This ${chip}, which needs ${fewestCores === cores ? "every core" : `${count(fewestCores)} of ${rows ? "its cores" : "them"}`},`;
  },

  cards: [
    { name: "reliability", wide: true, render: reliabilityWithShortcuts },
    { name: "phases", wide: true, render: phasedAgainstAveraged },
    { name: "life", render: meshLife },
    { name: "map", render: meshMap },
    { name: "shortcuts", render: shortcutTable },
    hazardCard,
    sweepCard({
      first: ["workload.0.utilization", "shape"],
      skip: (scenario) =>
        scenario.agingTable ? ["rows", "cols", "thermal", "electromigration"] : ["period"],
      lighten: { baselines: false },
    }),
  ],
};
