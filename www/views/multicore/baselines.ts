// Compares the full model's lifetime with common approximations (baselines).
import type { BaselineDetail } from "#wasm";
import { html, nothing } from "lit";
import type { ReportOf } from "../../engine/types";
import type { Renderable } from "../../form/state";
import { change, estimate } from "../../format";
import { figureCard } from "../../plots/figure-element";
import { convertEstimate, shownUnit, timeText } from "../../units";
import { curve, reliabilityFigure } from "../life-figures";
import { reliabilityPlots } from "../reliability-card";
import type { CardContext } from "../view";

type Context = CardContext<ReportOf<"multicore">>;

const ASSUMPTIONS: Record<string, string | undefined> = {
  firstFailure: "The chip dies with its first core.",
  worstCaseTemperature: "Every core ages as the hottest one does.",
  sumOfMttf: "Each core fails exactly when expected.",
  averageRate: "The phases are replaced by their mean.",
};

/** Returns the baselines to show. The average-rate one is omitted under a constant workload, where it is exact. */
const shownBaselines = ({ report }: Context): BaselineDetail[] =>
  (report.baselineDetails ?? []).filter(({ name }) => name !== "averageRate" || report.phases > 1);

export function reliabilityWithBaselines(context: Context): Renderable {
  const drawn = shownBaselines(context).filter(
    ({ name, reliability }) => name !== "averageRate" && reliability.length > 0,
  );
  const curves = drawn.map(({ label, reliability, mttf }, index) =>
    curve(`${label}, ${change(mttf.value, context.report.mttf.value)}`, index + 1, reliability),
  );
  const figure = reliabilityFigure(context, curves);
  const sum = shownBaselines(context).find(({ name }) => name === "sumOfMttf");
  const note = sum
    ? ` The broken lines are shortcuts. Another, the sum of MTTFs, has no curve and is off by ${change(sum.mttf.value, context.report.mttf.value)}.`
    : "";
  return reliabilityPlots(context, { ...figure, caption: figure.caption + note });
}

export function baselineTable(context: Context): Renderable {
  const { report, scenario } = context;
  if (scenario.baselines === false) return nothing;
  const row = ({ name, label, mttf }: BaselineDetail): Renderable =>
    html`<tr>
      <th scope="row" class="text">${label} <small>${ASSUMPTIONS[name]}</small></th>
      <td>${estimate(convertEstimate(mttf, "hours"), 4)}</td>
      <td><b>${change(mttf.value, report.mttf.value)}</b></td>
    </tr>`;
  return html`<section class="card padded">
    <h2>What the shortcuts get wrong</h2>
    <p class="note">
      Common simplifications, and how far each is from the ${timeText(report.mttf.value, "hours")} above.
    </p>
    <table class="data">
      <thead>
        <tr>
          <th scope="col" class="text">Shortcut</th>
          <th scope="col">Mean life (${shownUnit("hours")})</th>
          <th scope="col">Error</th>
        </tr>
      </thead>
      <tbody>
        ${shownBaselines(context).map(row)}
      </tbody>
    </table>
  </section>`;
}

export function phasedVsAveraged(context: Context): Renderable {
  const averaged = shownBaselines(context).find(({ name }) => name === "averageRate");
  if (!averaged) return nothing;
  const figure = reliabilityFigure(
    { ...context, pinned: [] },
    [curve("Averaged", 3, averaged.reliability)],
    "Phase by phase",
  );
  const error = change(averaged.mttf.value, context.report.mttf.value);
  const caption = `Averaging the phases changes the mean life by ${error}. The longer the phases, the more their order matters.`;
  return figureCard({ ...figure, title: "Phased against averaged", caption }, context.dark);
}
