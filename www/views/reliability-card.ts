// The reliability curve, on linear axes or as a Weibull plot.
import type { CurvePoint, Rule, Series } from "#wasm";
import { html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { defineOnce, PartElement } from "../part-element";
import { evaluate } from "../engine/evaluate";
import type { Report } from "../engine/types";
import { switcher } from "../form/choices";
import { number } from "../format";
import type { Figure } from "../plots/figure";
import { figureCard } from "../plots/figure-element";
import { edited, unchecked } from "../scenario/draft";
import { timeText } from "../units";
import { MEAN_ONLY } from "./aim";
import { curve, reliabilityFigure, testedRule } from "./life-figures";
import { SideRun } from "./side-run";
import type { Card, CardContext } from "./view";

const PAPERS = [
  { value: "plain", label: "Still working" },
  { value: "weibull", label: "Weibull paper" },
];

/** Returns a report's lower-tail (early failure) curves, by name. */
type Tails = (report: Report) => Record<string, CurvePoint[] | undefined>;

const ownTail: Tails = ({ tail }) => ({ "This chip": tail });

function weibullFigure({ report, pinned }: CardContext, tails: ReturnType<Tails>): Figure {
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
    : testedRule(report);
  const reading = requirement
    ? "It must pass under the crossing of the dotted lines."
    : "A Weibull life is a straight line here.";
  return {
    title: "Reliability",
    caption: `The share failed at each age, down to one in a billion. ${reading}`,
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
    : weibullFigure(context, ownTail(context.report));

/** The reliability card. Defaults to a Weibull plot if there is a requirement; else computes the tail on demand. */
class ReliabilityElement extends PartElement {
  @property({ attribute: false }) context!: CardContext;
  @property({ attribute: false }) plain!: Figure;
  @property({ attribute: false }) tails: Tails = ownTail;
  @state() private chosen: string | undefined;
  private readonly run = new SideRun<Report>(this);
  /** The last report with a tail curve, shown while the next one is computed. */
  private latest: Report | undefined;

  private get paper(): string {
    return this.chosen ?? (this.context.scenario.requirement === undefined ? "plain" : "weibull");
  }

  protected override willUpdate(changed: PropertyValues): void {
    const { scenario, report, settled } = this.context;
    const isWanted = this.paper === "weibull" && !report.tail;
    this.run.follow(isWanted ? settled : undefined, changed.has("chosen"), (signal, show) => {
      const changes = { ...MEAN_ONLY, requirement: scenario.requirement, "solver.tailCurve": true };
      return evaluate(unchecked(edited(scenario, changes)), {
        signal,
        onProgress: ({ fraction }) => show(fraction),
      });
    });
    this.latest = report.tail ? report : this.run.stale ? this.latest : this.run.output;
  }

  protected override render(): TemplateResult {
    const { context, paper } = this;
    const isPlain = paper === "plain";
    const figure = isPlain ? this.plain : weibullFigure(context, this.latest ? this.tails(this.latest) : {});
    const isWaiting = !isPlain && !context.report.tail && this.run.stale;
    const controls = html`<div class="controls">
      ${switcher("Scale", PAPERS, paper, (value) => (this.chosen = value))}
      ${isWaiting ? this.run.status("the early failures") : nothing}
    </div>`;
    return html`<div class=${isWaiting ? "waiting" : ""}>${figureCard(figure, context.dark, controls)}</div>`;
  }
}

defineOnce("corelife-reliability", ReliabilityElement);

/** Renders the reliability card, which switches between `plain`, on linear axes, and a Weibull plot of `tails`. */
export function reliabilityOnPapers(context: CardContext, plain: Figure, tails = ownTail): TemplateResult {
  return html`<corelife-reliability
    .context=${context}
    .plain=${plain}
    .tails=${tails}
  ></corelife-reliability>`;
}

export const reliabilityCard: Card = {
  name: "reliability",
  render: (context) => reliabilityOnPapers(context, reliabilityFigure(context)),
};
