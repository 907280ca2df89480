// The card that searches for the number of extra tiles. It runs only on request, because it takes seconds.
import type { SpareSearch } from "#wasm";
import { html, nothing, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import { defineOnce, PartElement } from "../../part-element";
import { evaluate } from "../../engine/evaluate";
import type { Progress, ReportOf } from "../../engine/types";
import { fieldText, parseNumber } from "../../form/parse-number";
import { errorText, inputOf } from "../../form/parts";
import type { Part } from "../../form/state";
import { percent } from "../../format";
import { figureCard } from "../../plots/figure-element";
import { edited, numberAt, unchecked, type Draft } from "../../scenario/draft";
import { rangeAt } from "../../scenario/fields";
import { convert, shownUnit } from "../../units";
import { aimOf, aimSwitch, onlyFor, type Aim } from "../aim";
import { SideRun } from "../side-run";
import type { CardContext } from "../view";
import { searchFigure, verdict } from "./search-answer";

const MOST_TILES = 128;
/** The default target lifetime in years, used unless the mean time to first failure already reaches it. */
const USUAL_TARGET = 7;

class SpareSearchElement extends PartElement {
  @property({ attribute: false }) context!: CardContext<ReportOf<"chip">>;
  @state() private typed: { life?: string; reliability?: string } = {};
  @state() private fault = "";
  @state() private chosenAim: Aim | undefined;
  private readonly run = new SideRun<SpareSearch | undefined>(this);
  /** The scenario of the last search. */
  private searched: unknown;

  protected override willUpdate(): void {
    if (this.searched !== this.context.scenario)
      this.run.follow(undefined, false, () => Promise.reject(new Error("Nothing to search.")));
  }

  private text(key: "life" | "reliability"): string {
    const { scenario, report } = this.context;
    const given = numberAt(scenario, `degradation.search.${key}`);
    if (key === "reliability") return this.typed[key] ?? String(given ?? "");
    const twice = Number((2 * report.firstFailureMttf).toPrecision(2));
    const years = given ?? (report.firstFailureMttf < USUAL_TARGET ? USUAL_TARGET : twice);
    return this.typed[key] ?? fieldText(convert(years, "years"));
  }

  private get aim(): Aim {
    return aimOf(this.context.scenario, this.chosenAim);
  }

  /** Parses the typed target. If it is invalid, sets `fault` and returns undefined. */
  private typedTarget(): Draft | undefined {
    const [life, share] = [parseNumber(this.text("life")), parseNumber(this.text("reliability"), true)];
    const [{ scenario }, unit] = [this.context, shownUnit("years")];
    const { min, max } = rangeAt(scenario, "degradation.search.reliability");
    const isValidShare =
      share.type === "empty" || (share.type === "number" && min <= share.value && share.value <= max);
    if (life.type !== "number") this.fault = `Give the target as a plain number of ${unit}.`;
    else if (!isValidShare)
      this.fault = `Give a share from ${percent(min, 6)} to ${percent(max, 6)}, written like 0.9 or 90%, or leave it empty.`;
    if (life.type !== "number" || this.fault) return undefined;
    return {
      life: convert(life.value, unit, "years"),
      reliability: share.type === "number" ? share.value : undefined,
    };
  }

  private readonly search = (): void => {
    const [{ scenario, settled }, { aim }] = [this.context, this];
    this.fault = "";
    const target = aim === "ppmLife" ? { aim } : this.typedTarget();
    if (!target) return;
    const asked = unchecked<"chip">(
      edited(scenario, {
        ...onlyFor(aim, scenario),
        "degradation.search": { ...target, find: "extraTiles" },
        "solver.trials": 100,
      }),
    );
    this.searched = scenario;
    this.run.follow(settled, true, async (signal, show) => {
      // The chip's own short simulation finishes before the search starts, so its 100% is shown as 0.
      const onProgress = ({ fraction, secondsLeft }: Progress<"chip">): void =>
        show(fraction < 1 ? fraction : 0, undefined, secondsLeft);
      const report = await evaluate(asked, { signal, onProgress });
      return report.degradation?.search;
    });
  };

  protected override render(): TemplateResult {
    const { dark, apply, settled, report, scenario } = this.context;
    const aimsAtPpm = this.aim === "ppmLife";
    const own = this.run.stale ? report.degradation?.search : undefined;
    const found = own ?? this.run.output;
    const best = found?.best;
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
    const use = (): void =>
      apply({
        "degradation.required": best?.required,
        "degradation.spareTiles": best?.spareTiles.length ? best.spareTiles : undefined,
        "degradation.active": undefined,
        ...(found?.find === "spares"
          ? {}
          : { "degradation.keepWork": best?.spareTiles.length ? true : undefined }),
      });
    const outdated = found !== undefined && !own && this.run.stale;
    const controls = html`<div class="controls">
        ${aimSwitch(scenario, report, this.aim, (aim) => (this.chosenAim = aim))}
        ${aimsAtPpm ? nothing : [field("life", "Target", shownUnit("years")), field("reliability", "for a share of", "", "mean")]}
        <button type="button" class="play" ?disabled=${!settled} @click=${this.search}>Search</button
        >${this.run.status("the search")}
      </div>
      ${errorText("spare-search", this.fault ? [this.fault] : [])}
      ${
        found && best
          ? html`<div class="controls">
              <p class="scene">${outdated ? "From before the last change. " : ""}${verdict(found)}</p>
              <button type="button" @click=${use}>Use this chip</button>
            </div>`
          : html`<p class="scene">
              Press Search.
              ${aimsAtPpm ? "The target is the requirement." : "Leave the share empty to aim at the mean life."}
            </p>`
      }`;
    return html`<div class=${outdated ? "outdated" : found ? "" : "offer"}>
      ${figureCard(searchFigure(found, report, aimsAtPpm), dark, controls)}
    </div>`;
  }
}

defineOnce("corelife-spare-search", SpareSearchElement);

export function searchCard(context: CardContext<ReportOf<"chip">>): Part {
  const { degradation, tileCount = 0, heat } = context.report;
  const tiles = degradation?.tiles.length ?? tileCount;
  return tiles > 1 && tiles <= MOST_TILES && !heat?.transient
    ? html`<corelife-spare-search .context=${context}></corelife-spare-search>`
    : nothing;
}
