// The compact thermal model's result, shown for comparison with the resolved model's.
import { html, type TemplateResult } from "lit";
import { property } from "lit/decorators.js";
import { evaluate } from "../../engine/evaluate";
import type { ReportOf } from "../../engine/types";
import { change, interval } from "../../format";
import { defineOnce, LightDomElement } from "../../light-dom-element";
import { withChanges, asScenario } from "../../scenario/draft";
import { convertEstimate, shownUnit } from "../../units";
import { MEAN_ONLY } from "../objective";
import { BackgroundTask } from "../background-task";
import type { Result } from "../view";

type ChipReport = ReportOf<"chip">;

const peakTemperature = ({ blocks }: ChipReport): number =>
  blocks.reduce((max, { kelvin }) => Math.max(max, kelvin), 0);

function comparison(compact: ChipReport, resolved: ChipReport): TemplateResult {
  const deltaKelvin = peakTemperature(resolved) - peakTemperature(compact);
  return html`gives <b>${interval(convertEstimate(compact.mttf, "years"))} ${shownUnit("years")}</b>,
    ${change(compact.mttf.value, resolved.mttf.value)}, with its hottest block
    ${Math.abs(deltaKelvin).toFixed(1)} K ${deltaKelvin < 0 ? "warmer" : "cooler"}.`;
}

class CompactResult extends LightDomElement {
  @property({ attribute: false }) result!: Result<ChipReport>;
  @property({ attribute: false }) settled: AbortSignal | undefined;
  private readonly run = new BackgroundTask<TemplateResult>(this);

  protected override willUpdate(): void {
    const { scenario, report } = this.result;
    this.run.update(this.settled, false, (signal) => {
      const changes = { "heat.model": "compact", "degradation.search": undefined, ...MEAN_ONLY };
      return evaluate(asScenario<"chip">(withChanges(scenario, changes)), { signal }).then(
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

defineOnce("corelife-compact-answer", CompactResult);
