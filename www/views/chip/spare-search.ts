// The fewest spare tiles that meet a target. It runs when asked, because it takes seconds.
import type { Placement, Series, SpareSearch } from "#wasm";
import { html, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import { defineOnce, PartElement } from "../../part-element";
import { evaluate } from "../../engine/evaluate";
import type { ReportOf } from "../../engine/types";
import { parseNumber } from "../../form/parse-number";
import { errorText, inputOf } from "../../form/parts";
import { counted, halfWidth, interval, number, percent } from "../../format";
import type { Figure } from "../../plots/figure";
import { figureCard } from "../../plots/figure-element";
import { edited, numberAt, unchecked } from "../../scenario/draft";
import { rangeAt } from "../../scenario/fields";
import { SideRun } from "../side-run";
import type { CardContext } from "../view";

interface Found {
  life: number;
  reliability: number | undefined;
  search: SpareSearch | undefined;
}

function verdict({ reliability, search }: Found): string {
  if (!search) return "";
  const { best, met, conclusive } = search;
  const where = best.spareTiles.length > 0 ? ` (${best.spareTiles.join("; ")})` : "";
  const outcome = reliability
    ? `${percent(best.reliability.value)} ± ${percent(halfWidth(best.reliability), 1)} still working`
    : `${interval(best.mttf)} years`;
  const spares = `${counted(best.spareTiles.length, "spare")}${where}`;
  const dropped =
    best.droppedWatts > 0
      ? ` Part of the gain is that ${number(best.droppedWatts, 3)} W of work is dropped; “Keep the spares' work” prevents that.`
      : "";
  return `${met ? "The fewest that will do:" : "Out of reach. The best is"} ${spares}, confirmed on fresh trials at ${outcome}.${conclusive ? "" : " That is too close to the target to be sure."}${dropped}`;
}

/** Before any search, the chart shows where the present chip stands. */
function present({ mttf, degradation }: ReportOf<"chip">): Series {
  return {
    name: "This chip",
    style: 1,
    mark: "dots",
    points: [{ x: degradation?.spareTiles.length ?? 0, y: mttf.value }],
  };
}

function figureOf(found: Found | undefined, report: ReportOf<"chip">): Figure {
  const steps = found?.search?.steps ?? [];
  const { tiles = [], required = 0 } = report.degradation ?? {};
  const judged = ({ mttf, reliability }: Placement): Placement["mttf"] =>
    found?.reliability ? reliability : mttf;
  const label = found?.reliability ? `Working at ${number(found.life)} years` : "Mean life (years)";
  return {
    title: "How many spares, and where?",
    caption:
      "Tiles of this floorplan are made spares one by one, each where it helps most. Every spare is one core fewer at work. The years are relative to the calibration.",
    picture: {
      chart: {
        x: { label: "Spare tiles", whole: true, include: [0, Math.min(4, tiles.length - required)] },
        y: { label, percent: Boolean(found?.reliability) },
        series: [
          ...(found?.reliability ? [] : [present(report)]),
          {
            name: "Best placement",
            style: 0,
            mark: "lineAndDots",
            points: steps.map(judged).map(({ value, low, high }, x) => ({ x, y: value, low, high })),
          },
        ],
        rules: found ? [{ label: "Target", at: found.reliability ?? found.life, horizontal: true }] : [],
      },
    },
    table: () => ({
      columns: ["Spares", "Tiles", label],
      rows: steps.map((step, count) => [count, step.spareTiles.join("; "), judged(step).value]),
    }),
  };
}

class SpareSearchElement extends PartElement {
  @property({ attribute: false }) context!: CardContext<ReportOf<"chip">>;
  @state() private typed: { life?: string; reliability?: string } = {};
  @state() private fault = "";
  private readonly run = new SideRun<Found>(this);
  /** The scenario that the last search was asked for. */
  private searched: unknown;

  protected override willUpdate(): void {
    if (this.searched !== this.context.scenario)
      this.run.follow(undefined, false, () => Promise.reject(new Error("Nothing to search.")));
  }

  /** The scenario's own search, if it has one. */
  private get given(): Found | undefined {
    const { scenario, report } = this.context;
    const life = numberAt(scenario, "degradation.search.life");
    return life === undefined
      ? undefined
      : {
          life,
          reliability: numberAt(scenario, "degradation.search.reliability"),
          search: report.degradation?.search,
        };
  }

  private text(key: "life" | "reliability"): string {
    return this.typed[key] ?? String(this.given?.[key] ?? (key === "life" ? 7 : ""));
  }

  private readonly search = (): void => {
    const [life, share] = [parseNumber(this.text("life")), parseNumber(this.text("reliability"), true)];
    const { scenario, settled } = this.context;
    const { min, max } = rangeAt(scenario, "degradation.search.reliability");
    const isValidShare =
      share.type === "empty" || (share.type === "number" && min <= share.value && share.value <= max);
    this.fault = "";
    if (life.type !== "number") this.fault = "Give the target as a plain number of years.";
    else if (!isValidShare)
      this.fault = `Give a share from ${percent(min, 6)} to ${percent(max, 6)}, written like 0.9 or 90%, or leave it empty.`;
    if (life.type !== "number" || this.fault) return;
    const target = { life: life.value, reliability: share.type === "number" ? share.value : undefined };
    const asked = unchecked<"chip">(
      edited(scenario, { "degradation.search": target, "solver.trials": 100, "solver.curves": false }),
    );
    this.searched = scenario;
    this.run.follow(settled, true, async (signal, show) => {
      const report = await evaluate(asked, { signal, onProgress: ({ fraction }) => show(fraction) });
      return { ...target, search: report.degradation?.search };
    });
  };

  protected override render(): TemplateResult {
    const { dark, apply, settled, report } = this.context;
    const own = this.run.stale ? this.given : undefined;
    const found = own ?? this.run.output;
    const best = found?.search?.best;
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
      apply({ "degradation.spareTiles": best?.spareTiles, "degradation.active": undefined });
    const outdated = found !== undefined && !own && this.run.stale;
    const controls = html`<div class="controls">
        ${field("life", "Target", "years")} ${field("reliability", "for a share of", "", "mean")}
        <button type="button" class="play" ?disabled=${!settled} @click=${this.search}>Search</button
        >${this.run.status("the spare search")}
      </div>
      ${errorText("spare-search", this.fault ? [this.fault] : [])}
      ${
        found && best
          ? html`<div class="controls">
              <p class="scene">${outdated ? "From before the last change. " : ""}${verdict(found)}</p>
              <button type="button" @click=${use}>
                ${best.spareTiles.length > 0 ? "Use these spares" : "Use no spares"}
              </button>
            </div>`
          : html`<p class="scene">Press Search. Leave the share empty to aim at the mean life.</p>`
      }`;
    return html`<div class=${outdated ? "outdated" : ""}>
      ${figureCard(figureOf(found, report), dark, controls)}
    </div>`;
  }
}

defineOnce("corelife-spare-search", SpareSearchElement);
