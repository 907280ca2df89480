// Life gained against performance lost, for each policy under a range of budgets.
import type { Series } from "#wasm";
import { html, type TemplateResult } from "lit";
import { property } from "lit/decorators.js";
import { defineOnce, PartElement } from "../../part-element";
import { evaluate } from "../../engine/evaluate";
import type { ReportOf } from "../../engine/types";
import type { Figure } from "../../plots/figure";
import { figureCard } from "../../plots/figure-element";
import { edited, unchecked } from "../../scenario/draft";
import { fieldAt } from "../../scenario/fields";
import { SideRun } from "../side-run";
import type { CardContext } from "../view";

const BUDGETS = [0.005, 0.02, 0.05, 0.1];

class Tradeoffs extends PartElement {
  @property({ attribute: false }) context!: CardContext<ReportOf<"management">>;
  private readonly run = new SideRun<Series[]>(this);

  protected override willUpdate(): void {
    const { settled, scenario } = this.context;
    const kind = fieldAt(scenario, "policy")?.kind;
    const policies = kind?.type === "choice" ? kind.choices : [];
    this.run.follow(settled, false, async (signal, show) => {
      const series: Series[] = [];
      for (const [style, { value: policy, label }] of policies.entries()) {
        const points = [{ x: 0, y: 0 }];
        for (const lossBudget of BUDGETS) {
          // With a target beyond reach, each policy spends all of its budget that it has a use for.
          const changed = edited(scenario, {
            policy,
            lossBudget,
            target: 1e9,
            solver: { curves: false },
            times: undefined,
          });
          const { performanceLoss, gain } = await evaluate(unchecked<"management">(changed), { signal });
          points.push({ x: performanceLoss, y: gain });
          show((style + (points.length - 1) / BUDGETS.length) / policies.length);
        }
        series.push({ name: label, style, mark: "lineAndDots", points: points.sort((a, b) => a.x - b.x) });
      }
      return series;
    });
  }

  protected override render(): TemplateResult {
    const { performanceLoss, gain } = this.context.report;
    const figure: Figure = {
      title: "Gain against lost performance",
      caption:
        "Each policy under budgets from 0.5% to 10%, trying as hard as it can. A stalled thread draws no power, which is part of any gain.",
      picture: {
        chart: {
          x: { label: "Performance lost", percent: true, include: [0] },
          y: { label: "Life gained", percent: true, include: [0] },
          series: [
            { name: "This run", style: 3, mark: "dots", points: [{ x: performanceLoss, y: gain }] },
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
