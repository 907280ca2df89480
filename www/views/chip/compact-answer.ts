// The compact thermal model's result, shown for comparison with the resolved model's.
import { html, type TemplateResult } from "lit";
import { property } from "lit/decorators.js";
import { evaluate } from "../../engine/evaluate";
import type { ReportOf } from "../../engine/types";
import { change, interval } from "../../format";
import { defineOnce, PartElement } from "../../part-element";
import { edited, unchecked } from "../../scenario/draft";
import { convertEstimate, shownUnit } from "../../units";
import { MEAN_ONLY } from "../aim";
import { SideRun } from "../side-run";
import type { Result } from "../view";

type Shown = ReportOf<"chip">;

const peakOf = ({ blocks }: Shown): number => blocks.reduce((most, { kelvin }) => Math.max(most, kelvin), 0);

function comparison(compact: Shown, resolved: Shown): TemplateResult {
  const cooler = peakOf(resolved) - peakOf(compact);
  return html`gives <b>${interval(convertEstimate(compact.mttf, "years"))} ${shownUnit("years")}</b>,
    ${change(compact.mttf.value, resolved.mttf.value)}, with its hottest block ${Math.abs(cooler).toFixed(1)}
    K ${cooler < 0 ? "warmer" : "cooler"}.`;
}

class CompactAnswer extends PartElement {
  @property({ attribute: false }) result!: Result<Shown>;
  @property({ attribute: false }) settled: AbortSignal | undefined;
  private readonly run = new SideRun<TemplateResult>(this);

  protected override willUpdate(): void {
    const { scenario, report } = this.result;
    this.run.follow(this.settled, false, (signal) => {
      const changes = { "heat.model": "compact", "degradation.search": undefined, ...MEAN_ONLY };
      return evaluate(unchecked<"chip">(edited(scenario, changes)), { signal }).then(
        (compact) => comparison(compact, report),
        () => html`has no answer for this chip.`,
      );
    });
  }

  protected override render(): TemplateResult {
    return html`<p class="remark ${this.run.stale ? "stale" : ""}">
      The compact model, as in HotSpot, ${this.run.output ?? "is still to be worked out."}
    </p>`;
  }
}

defineOnce("corelife-compact-answer", CompactAnswer);
