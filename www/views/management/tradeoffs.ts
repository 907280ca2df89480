// Lifetime gain against performance loss, for each policy over a range of loss budgets.
import type { Series } from "#wasm";
import { html, type TemplateResult } from "lit";
import { property } from "lit/decorators.js";
import { defineOnce, LightDomElement } from "../../light-dom-element";
import { evaluate } from "../../engine/evaluate";
import type { ReportOf } from "../../engine/types";
import type { Figure } from "../../plots/figure";
import { figureCard } from "../../plots/figure-element";
import { withChanges, asScenario, type Draft } from "../../scenario/draft";
import { fieldAt } from "../../scenario/fields";
import { MEAN_ONLY } from "../objective";
import { BackgroundTask } from "../background-task";
import type { CardContext } from "../view";
import { quickRun, quickRunNote } from "./quick-runs";

const BUDGETS = [0.01, 0.05, 0.1];
const ORIGIN = { x: 0, y: 0 };

/** Evaluates a policy at each budget. The target is unreachable, so that the policy spends all the budget it can. */
async function evaluateBudgets(
  scenario: Draft,
  policy: string,
  signal: AbortSignal,
  onEach: () => void,
): Promise<ReportOf<"management">[]> {
  const reports = [];
  for (const lossBudget of BUDGETS) {
    const changes = {
      policy,
      lossBudget,
      target: 1e9,
      solver: undefined,
      ...MEAN_ONLY,
      ...quickRun(scenario),
    };
    reports.push(await evaluate(asScenario<"management">(withChanges(scenario, changes)), { signal }));
    onEach();
  }
  return reports;
}

function curve(name: string, style: number, mark: Series["mark"], points: Series["points"]): Series {
  return { name, style, mark, points: [ORIGIN, ...points].sort((a, b) => a.x - b.x) };
}

class Tradeoffs extends LightDomElement {
  @property({ attribute: false }) context!: CardContext<ReportOf<"management">>;
  private readonly run = new BackgroundTask<Series[]>(this);

  protected override willUpdate(): void {
    const { settled, scenario } = this.context;
    const kind = fieldAt(scenario, "policy")?.kind;
    const policies = kind?.type === "choice" ? kind.choices : [];
    this.run.update(settled, false, async (signal, reportProgress) => {
      let done = 0;
      const onEach = (): void => reportProgress(++done / (policies.length * BUDGETS.length));
      const all = await Promise.all(
        policies.map(({ value }) => evaluateBudgets(scenario, value, signal, onEach)),
      );
      const throttled = all
        .flat()
        .map((report) => ({ x: report.performanceLoss, y: report.throttledMttf / report.unmanagedMttf - 1 }));
      const policyCurve = (reports: ReportOf<"management">[], style: number): Series =>
        curve(
          policies[style]?.label ?? "",
          style,
          "lineAndDots",
          reports.map(({ performanceLoss, gain }) => ({ x: performanceLoss, y: gain })),
        );
      return [...all.map(policyCurve), curve("Mere throttling", 5, "line", throttled)];
    });
  }

  protected override render(): TemplateResult {
    const { performanceLoss, gain } = this.context.report;
    const figure: Figure = {
      title: "Gain against lost performance",
      caption: `Each policy under budgets from 1% to 10%, trying as hard as it can. It is worth only what it gains over mere throttling.${quickRunNote(this.context.scenario)}`,
      picture: {
        chart: {
          x: { label: "Performance lost", percent: true, include: [0] },
          y: { label: "Life gained", percent: true, include: [0] },
          series: [
            { name: "This run", style: 4, mark: "dots", points: [{ x: performanceLoss, y: gain }] },
            ...(this.run.output ?? []),
          ],
        },
      },
    };
    const status = html`<div class="controls">${this.run.status("the comparison of policies")}</div>`;
    return html`<div class=${this.run.stale ? "waiting" : ""}>
      ${figureCard(figure, this.context.dark, status)}
    </div>`;
  }
}

defineOnce("corelife-tradeoffs", Tradeoffs);
