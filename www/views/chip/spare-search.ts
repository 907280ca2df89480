// The card that searches for the number of extra tiles. It runs only on request, because it takes seconds.
import type { SpareSearch } from "#wasm";
import { html, nothing, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import { defineOnce, LightDomElement } from "../../light-dom-element";
import { evaluate } from "../../engine/evaluate";
import type { Progress, ReportOf } from "../../engine/types";
import { fieldText, parseNumber } from "../../form/parse-number";
import { errorText, inputOf } from "../../form/parts";
import type { Renderable } from "../../form/state";
import { percent } from "../../format";
import { figureCard } from "../../plots/figure-element";
import { withChanges, numberAt, asScenario, type Draft } from "../../scenario/draft";
import { rangeAt } from "../../scenario/fields";
import { convert, shownUnit } from "../../units";
import { objectiveOf, objectiveSwitch, objectiveOnly, type Aim } from "../objective";
import { BackgroundTask } from "../background-task";
import type { CardContext } from "../view";
import { searchFigure, searchSummary } from "./search-result";

const MAX_TILES = 128;
/** The default target lifetime in years, used unless the mean time to first failure already reaches it. */
const DEFAULT_TARGET_YEARS = 7;

class SpareSearchElement extends LightDomElement {
  @property({ attribute: false }) context!: CardContext<ReportOf<"chip">>;
  @state() private typed: { life?: string; reliability?: string } = {};
  @state() private error = "";
  @state() private chosenAim: Aim | undefined;
  private readonly run = new BackgroundTask<SpareSearch | undefined>(this);
  /** The scenario of the last search. */
  private searchedScenario: unknown;

  protected override willUpdate(): void {
    if (this.searchedScenario !== this.context.scenario)
      this.run.update(undefined, false, () => Promise.reject(new Error("Nothing to search.")));
  }

  private text(key: "life" | "reliability"): string {
    const { scenario, report } = this.context;
    const given = numberAt(scenario, `degradation.search.${key}`);
    if (key === "reliability") return this.typed[key] ?? String(given ?? "");
    const twice = Number((2 * report.firstFailureMttf).toPrecision(2));
    const years = given ?? (report.firstFailureMttf < DEFAULT_TARGET_YEARS ? DEFAULT_TARGET_YEARS : twice);
    return this.typed[key] ?? fieldText(convert(years, "years"));
  }

  private get aim(): Aim {
    return objectiveOf(this.context.scenario, this.chosenAim);
  }

  /** Parses the typed target. If it is invalid, sets `error` and returns undefined. */
  private typedTarget(): Draft | undefined {
    const [life, reliability] = [parseNumber(this.text("life")), parseNumber(this.text("reliability"), true)];
    const [{ scenario }, unit] = [this.context, shownUnit("years")];
    const { min, max } = rangeAt(scenario, "degradation.search.reliability");
    const isValidReliability =
      reliability.type === "empty" ||
      (reliability.type === "number" && min <= reliability.value && reliability.value <= max);
    if (life.type !== "number") this.error = `Give the target as a plain number of ${unit}.`;
    else if (!isValidReliability)
      this.error = `Give a share from ${percent(min, 6)} to ${percent(max, 6)}, written like 0.9 or 90%, or leave it empty.`;
    if (life.type !== "number" || this.error) return undefined;
    return {
      life: convert(life.value, unit, "years"),
      reliability: reliability.type === "number" ? reliability.value : undefined,
    };
  }

  private readonly search = (): void => {
    const [{ scenario, settled }, { aim }] = [this.context, this];
    this.error = "";
    const target = aim === "ppmLife" ? { aim } : this.typedTarget();
    if (!target) return;
    const request = asScenario<"chip">(
      withChanges(scenario, {
        ...objectiveOnly(aim, scenario),
        "degradation.search": { ...target, find: "extraTiles" },
        "solver.trials": 100,
      }),
    );
    this.searchedScenario = scenario;
    this.run.update(settled, true, async (signal, reportProgress) => {
      // The chip's own short simulation finishes before the search starts, so its 100% is shown as 0.
      const onProgress = ({ fraction, secondsLeft }: Progress<"chip">): void =>
        reportProgress(fraction < 1 ? fraction : 0, undefined, secondsLeft);
      const report = await evaluate(request, { signal, onProgress });
      return report.degradation?.search;
    });
  };

  protected override render(): TemplateResult {
    const { dark, apply, settled, report, scenario } = this.context;
    const targetsPpm = this.aim === "ppmLife";
    const scenarioSearch = this.run.stale ? report.degradation?.search : undefined;
    const result = scenarioSearch ?? this.run.output;
    const best = result?.best;
    const field = (
      key: "life" | "reliability",
      before: string,
      after: string,
      placeholder = "",
    ): TemplateResult =>
      html`<label
        >${before}
        <input
          type="text"
          class="number"
          placeholder=${placeholder}
          .value=${live(this.text(key))}
          @input=${(event: Event) => (this.typed = { ...this.typed, [key]: inputOf(event).value })}
        />
        ${after}</label
      >`;
    const applyBest = (): void =>
      apply({
        "degradation.required": best?.required,
        "degradation.spareTiles": best?.spareTiles.length ? best.spareTiles : undefined,
        "degradation.active": undefined,
        ...(result?.find === "spares"
          ? {}
          : { "degradation.keepWork": best?.spareTiles.length ? true : undefined }),
      });
    const outdated = result !== undefined && !scenarioSearch && this.run.stale;
    const controls = html`<div class="controls">
        ${objectiveSwitch(scenario, report, this.aim, (aim) => (this.chosenAim = aim))}
        ${targetsPpm ? nothing : [field("life", "Target", shownUnit("years")), field("reliability", "for a share of", "", "mean")]}
        <button type="button" class="play" ?disabled=${!settled} @click=${this.search}>Search</button
        >${this.run.status("the search")}
      </div>
      ${errorText("spare-search", this.error ? [this.error] : [])}
      ${
        result && best
          ? html`<div class="controls">
              <p class="scene">${outdated ? "From before the last change. " : ""}${searchSummary(result)}</p>
              <button type="button" @click=${applyBest}>Use this chip</button>
            </div>`
          : html`<p class="scene">
              Press Search.
              ${targetsPpm ? "The target is the requirement." : "Leave the share empty to aim at the mean life."}
            </p>`
      }`;
    return html`<div class=${outdated ? "outdated" : result ? "" : "offer"}>
      ${figureCard(searchFigure(result, report, targetsPpm), dark, controls)}
    </div>`;
  }
}

defineOnce("corelife-spare-search", SpareSearchElement);

export function searchCard(context: CardContext<ReportOf<"chip">>): Renderable {
  const { degradation, tileCount = 0, heat } = context.report;
  const tiles = degradation?.tiles.length ?? tileCount;
  return tiles > 1 && tiles <= MAX_TILES && !heat?.transient
    ? html`<corelife-spare-search .context=${context}></corelife-spare-search>`
    : nothing;
}
