// The reliability curve, on linear axes or as a Weibull plot.
import type { CurvePoint, Rule, Series } from "#wasm";
import { html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { defineOnce, LightDomElement } from "../light-dom-element";
import { evaluate } from "../engine/evaluate";
import type { Report } from "../engine/types";
import { segmentedControl } from "../form/choices";
import { number } from "../format";
import type { Figure } from "../plots/figure";
import { figureCard } from "../plots/figure-element";
import { withChanges, asScenario } from "../scenario/draft";
import { timeText } from "../units";
import { MEAN_ONLY } from "./objective";
import { curve, reliabilityFigure, testCoverageRule } from "./life-figures";
import { BackgroundTask } from "./background-task";
import type { Card, CardContext } from "./view";

const SCALES = [
  { value: "plain", label: "Still working" },
  { value: "weibull", label: "Weibull paper" },
];

/** Returns a report's lower-tail (early failure) curves, by name. */
type TailCurves = (report: Report) => Record<string, CurvePoint[] | undefined>;

const defaultTail: TailCurves = ({ tail }) => ({ "This chip": tail });

function weibullFigure({ report, pinned }: CardContext, tails: ReturnType<TailCurves>): Figure {
  const { requirement, timeUnit } = report;
  const series: Series[] = Object.entries(tails).map(([name, points], style) =>
    curve(name, style, points ?? []),
  );
  for (const { name, style, report } of pinned) if (report.tail) series.push(curve(name, style, report.tail));
  const rules: Rule[] = requirement
    ? [
        { label: timeText(requirement.time, timeUnit, 6), at: requirement.time },
        { label: `${number(requirement.ppm, 6)} ppm`, at: requirement.ppm / 1e6, horizontal: true },
      ]
    : testCoverageRule(report);
  const hint = requirement
    ? "It must pass under the crossing of the dotted lines."
    : "A Weibull life is a straight line here.";
  return {
    title: "Reliability",
    caption: `The share failed at each age, down to one in a billion. ${hint}`,
    picture: {
      chart: {
        x: { label: `Time (${timeUnit})`, log: true },
        y: { label: "Share failed", weibull: true },
        series,
        rules: rules.filter(({ horizontal, at }) => !horizontal || at >= 1e-9),
      },
    },
  };
}

/** Returns the figure shown with the result: a Weibull plot if there is a requirement, or else a linear one. */
export const mainFigure = (context: CardContext): Figure =>
  context.scenario.requirement === undefined
    ? reliabilityFigure(context)
    : weibullFigure(context, defaultTail(context.report));

/** The reliability card. Defaults to a Weibull plot if there is a requirement; else computes the tail on demand. */
class ReliabilityElement extends LightDomElement {
  @property({ attribute: false }) context!: CardContext;
  @property({ attribute: false }) plain!: Figure;
  @property({ attribute: false }) tails: TailCurves = defaultTail;
  @state() private chosen: string | undefined;
  private readonly run = new BackgroundTask<Report>(this);
  /** The last report with a tail curve, shown while the next one is computed. */
  private latest: Report | undefined;

  private get scale(): string {
    return this.chosen ?? (this.context.scenario.requirement === undefined ? "plain" : "weibull");
  }

  protected override willUpdate(changed: PropertyValues): void {
    const { scenario, report, settled } = this.context;
    const needsTail = this.scale === "weibull" && !report.tail;
    this.run.update(needsTail ? settled : undefined, changed.has("chosen"), (signal, show) => {
      const changes = { ...MEAN_ONLY, requirement: scenario.requirement, "solver.tailCurve": true };
      return evaluate(asScenario(withChanges(scenario, changes)), {
        signal,
        onProgress: ({ fraction }) => show(fraction),
      });
    });
    this.latest = report.tail ? report : this.run.stale ? this.latest : this.run.output;
  }

  protected override render(): TemplateResult {
    const { context, scale } = this;
    const isLinear = scale === "plain";
    const figure = isLinear ? this.plain : weibullFigure(context, this.latest ? this.tails(this.latest) : {});
    const isWaiting = !isLinear && !context.report.tail && this.run.stale;
    const controls = html`<div class="controls">
      ${segmentedControl("Scale", SCALES, scale, (value) => (this.chosen = value))}
      ${isWaiting ? this.run.status("the early failures") : nothing}
    </div>`;
    return html`<div class=${isWaiting ? "waiting" : ""}>${figureCard(figure, context.dark, controls)}</div>`;
  }
}

defineOnce("corelife-reliability", ReliabilityElement);

/** Renders the reliability card, which switches between `plain`, on linear axes, and a Weibull plot of `tails`. */
export function reliabilityPlots(context: CardContext, plain: Figure, tails = defaultTail): TemplateResult {
  return html`<corelife-reliability
    .context=${context}
    .plain=${plain}
    .tails=${tails}
  ></corelife-reliability>`;
}

export const reliabilityCard: Card = {
  name: "reliability",
  render: (context) => reliabilityPlots(context, reliabilityFigure(context)),
};
