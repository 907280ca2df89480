import { html, nothing } from "lit";
import type { ReportOf } from "../../engine/types";
import { number } from "../../format";
import { listAt } from "../../scenario/draft";
import { timeText } from "../../units";
import { sensitivityCard } from "../sensitivity";
import { sweepCard } from "../sweep";
import { verdictClass, verdictText } from "../verdict";
import type { View } from "../view";
import { methodsTable, breakdown, improvements, rafBySize, reliabilityByMethod } from "./cards";
import { moduleEditor, nocForm, nocSpans } from "./form";
import { meshCard } from "./mesh";

export const nocView: View<ReportOf<"noc">> = {
  method: {
    steps:
      "The paper gives each protected module a constant fault rate, and sums the rates over ports, routers and the mesh. The exact answer integrates the true reliability of the same parts. Injection fails those parts at random until the network dies.",
    assumptions: [
      "Parts fail independently and at constant rates, and spares run from the start.",
      "Faults are injected into parts, not gates.",
      "The presets' rates and protection are illustrative.",
    ],
    source: "Dang et al., 2017, on the reliability assessment of networks-on-chip.",
  },
  timeUnit: () => "hours",
  form: nocForm,
  editor: moduleEditor,
  spans: nocSpans,
  subject: ({ scenario }) =>
    `By the paper's assessment, this ${listAt(scenario, "mesh").map(Number).join("×")} network`,
  accuracyNote: ({ report }) =>
    `A closed form, for constant rates. The structure's true mean life is ${timeText(report.structuralMttf, "hours")}.`,
  remarks: ({ report: { raf, fit, routerRaf, routerFit, structural } }) =>
    html`${structural.requirement ? html`<p class="remark verdict ${verdictClass(structural.requirement)}">By the structure's true life: ${verdictText(structural.requirement, "hours")}</p>` : nothing}
      <p class="remark">
        Protection makes the network live <b>${number(raf, 3)} times</b> as long (its RAF), at ${number(fit)}
        FIT.
        ${routerRaf === null ? "No fault of a router gets through." : `One router has an RAF of ${number(routerRaf, 3)}, at ${number(routerFit)} FIT.`}
      </p>`,

  cards: [
    { name: "mesh", height: 1.4, render: meshCard },
    { name: "reliability", render: reliabilityByMethod },
    { name: "breakdown", height: 1.1, render: breakdown },
    { name: "improvements", height: 1.1, render: improvements },
    { name: "answers", height: 1.1, wide: true, isExperiment: true, render: methodsTable },
    { name: "raf", wide: true, isExperiment: true, render: rafBySize },
    sensitivityCard({ skipWork: { "solver.method": undefined } }),
    sweepCard({
      defaultPaths: ["mesh.0"],
      exclude: () => ["routers"],
      skipWork: { "solver.method": undefined },
    }),
  ],
};
