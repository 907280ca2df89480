import { html, nothing } from "lit";
import type { ReportOf } from "../../engine/types";
import { change, count, countWithNoun } from "../../format";
import { figureCard } from "../../plots/figure-element";
import { numberAt } from "../../scenario/draft";
import { hazardCard } from "../life-figures";
import { reliabilityCard } from "../reliability-card";
import { sensitivityCard } from "../sensitivity";
import { sweepCard } from "../sweep";
import { scenarioTimeUnit } from "../time-unit";
import type { View } from "../view";
import { coresCard } from "./cores";
import "./design-search";
import { constrainCounts, redundancyForm, redundancySpans, VARIANT_DEFAULTS, validCounts } from "./form";
import { responseFigure, sojournFigure } from "./states";

export const redundancyView: View<ReportOf<"redundancy">> = {
  method: {
    steps:
      "Every working core wears at the same rate, which depends on how busy it is. Counted in wear, the failures do not depend on the load, so the mean time in each state is an integral, solved to five digits. Curves with no closed form, and spares that age or may not start, are simulated.",
    assumptions: [
      "Cores are identical and fail independently.",
      "The load is shared evenly, and changes the rate of wear but not the wear already taken.",
      "Failures are noticed at once, and nothing else on the chip fails.",
    ],
    source: "Huang and Xu, 2008 and 2010, on load-sharing k-out-of-n systems.",
  },
  timeUnit: scenarioTimeUnit,
  form: redundancyForm,
  spans: redundancySpans,
  validSpans: validCounts,
  starters: VARIANT_DEFAULTS,
  constrain: constrainCounts,

  subject({ scenario, report: { workingCores } }) {
    const [active = 0, required = 0] = [workingCores[0], workingCores.at(-1)];
    const spares = (numberAt(scenario, "cores") ?? 0) - active;
    return `With ${countWithNoun(active, "active core")}, ${spares > 0 ? countWithNoun(spares, "spare") : "no spares"} and ${count(required)} needed, this chip`;
  },

  remarks: ({ report: { published, mttf } }) =>
    html`${published.map(
      ({ source, mttf: publishedMttf }) =>
        html`<p class="remark">
          ${source}, prints <b>${publishedMttf.toFixed(4)}</b> for this
          chip${
            Math.abs(publishedMttf / mttf.value - 1) < 3e-4
              ? ", which agrees."
              : `, ${change(publishedMttf, mttf.value)} from ours. The paper sampled its integrals, and is inexact beyond one failure.`
          }
        </p>`,
    )}`,

  cards: [
    { name: "cores", height: 1.3, render: coresCard },
    reliabilityCard,
    {
      name: "designs",
      height: 1.2,
      wide: true,
      render: (context) => html`<corelife-design-search .context=${context}></corelife-design-search>`,
    },
    {
      name: "response",
      wide: true,
      render: (context) =>
        context.report.responseTime ? figureCard(responseFigure(context), context.dark) : nothing,
    },
    sensitivityCard(),
    {
      name: "sojourn",
      isExperiment: true,
      render: (context) => figureCard(sojournFigure(context), context.dark),
    },
    { ...hazardCard, isExperiment: true },
    sweepCard({
      defaultPaths: ["load", "queue.arrivalRate"],
      spans: validCounts,
      exclude: (scenario) => ["designSearch", scenario.queue ? "load" : "queue"],
    }),
  ],
};
