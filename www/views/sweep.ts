// The sweep card: plots the lifetime against any one numeric field of the scenario.
import { html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import { defineOnce, PartElement } from "../part-element";
import { options, switcher } from "../form/choices";
import type { Part } from "../form/state";
import { fieldText, parseNumber } from "../form/parse-number";
import { errorText, inputOf } from "../form/parts";
import type { Span } from "../form/slider";
import type { Figure } from "../plots/figure";
import { figureCard } from "../plots/figure-element";
import type { Draft } from "../scenario/draft";
import { fieldsOf, numberOrDefault, unitsOf } from "../scenario/fields";
import { convert } from "../units";
import { aimOf, aimSwitch, type Aim } from "./aim";
import { SideRun } from "./side-run";
import { runSweep, sweepables, sweepFigure, type Sweepable } from "./sweep-run";
import type { Card, CardContext } from "./view";

export interface SweepPlan {
  /** Candidate paths for the initial sweep. The first that can be swept in the scenario is used. */
  first: string[];
  /** Labels, by path, of the sweeps that get a button of their own. */
  favourites?: Record<string, string>;
  /** Initial sweep ranges, for fields whose slider range would include many invalid values. */
  spans?: (scenario: Draft) => Record<string, Span | undefined>;
  /** Paths to exclude from sweeps of this scenario, along with their descendants. */
  skip?: (scenario: Draft) => string[];
  /** Model-specific changes that skip work which does not affect the lifetime. */
  lighten?: Draft;
  /** Changes that trade precision for speed, and a note on them for the caption. */
  rough?: { changes: (scenario: Draft) => Draft; note: (scenario: Draft) => string };
}

class SweepElement extends PartElement {
  @property({ attribute: false }) context!: CardContext;
  @property({ attribute: false }) plan!: SweepPlan;
  @state() private chosen: string | undefined;
  @state() private chosenAim: Aim | undefined;
  @state() private ends: { from?: string; to?: string } = {};
  private readonly run = new SideRun<Figure | undefined>(this);

  private get choices(): Sweepable[] {
    const { scenario } = this.context;
    const skipped = ["solver", "times", "requirement", ...(this.plan.skip?.(scenario) ?? [])];
    const all = fieldsOf(scenario).flatMap((field) => sweepables(field, field.key, scenario));
    return all.filter(({ path }) => !skipped.some((skip) => path === skip || path.startsWith(`${skip}.`)));
  }

  private get swept(): Sweepable | undefined {
    const { choices } = this;
    return (
      [this.chosen, ...this.plan.first].flatMap((wanted) =>
        choices.filter(({ path }) => path === wanted),
      )[0] ?? choices[0]
    );
  }

  /** Returns the range's ends as text: as typed, or else the default range, or else half and twice the value. */
  private endTexts({ path, field, whole }: Sweepable): [string, string] {
    const present = numberOrDefault(this.context.scenario, path);
    const span =
      this.plan.spans?.(this.context.scenario)[path] ??
      this.context.spans[path] ??
      field.slider ??
      (present ? { from: present / 2, to: present * 2 } : { from: 0, to: whole ? 8 : 1 });
    const text = (value: number): string =>
      fieldText(
        whole
          ? Math.ceil(value)
          : Number(convert(value, ...unitsOf(field, this.context.report.timeUnit)).toPrecision(5)),
      );
    return [this.ends.from ?? text(span.from), this.ends.to ?? text(span.to)];
  }

  private range(swept: Sweepable): [number, number] | string {
    const [from, to] = this.endTexts(swept).map((text) => parseNumber(text));
    if (from?.type === "ambiguous" || to?.type === "ambiguous")
      return "A comma before three digits can be read in two ways. Leave it out, or use a point.";
    if (from?.type !== "number" || to?.type !== "number" || !Number.isFinite(from.value + to.value))
      return "Both ends must be finite numbers.";
    const [own, shown] = unitsOf(swept.field, this.context.report.timeUnit);
    return from.value === to.value
      ? "The two ends must differ."
      : [convert(from.value, shown, own), convert(to.value, shown, own)];
  }

  protected override willUpdate(changed: PropertyValues): void {
    const { context, swept, plan } = this;
    const range = swept && this.range(swept);
    const valid = swept && Array.isArray(range) ? { swept, range } : undefined;
    this.run.follow(
      valid && context.settled,
      ["chosen", "chosenAim", "ends"].some((name) => changed.has(name)),
      (signal, show) =>
        valid
          ? runSweep(
              context,
              { ...plan.lighten, ...plan.rough?.changes(context.scenario) },
              valid.swept,
              valid.range,
              aimOf(context.scenario, this.chosenAim),
              signal,
              show,
            )
          : Promise.resolve(undefined),
    );
  }

  protected override render(): Part {
    const { swept } = this;
    if (!swept) return nothing;
    const range = this.range(swept);
    const [from, to] = this.endTexts(swept);
    const end = (key: "from" | "to", text: string): TemplateResult =>
      html`<label
        >${key}
        <input
          type="text"
          class="number"
          .value=${live(text)}
          @input=${(event: Event) => (this.ends = { ...this.ends, [key]: inputOf(event).value })}
      /></label>`;
    const choose = (path: string): void => {
      [this.chosen, this.ends] = [path, {}];
    };
    const choices = this.choices.map(({ path, field }) => ({ value: path, label: field.label }));
    const favourites = Object.entries(this.plan.favourites ?? {}).flatMap(([value, label]) =>
      choices.some((choice) => choice.value === value) ? [{ value, label }] : [],
    );
    const { scenario, report } = this.context;
    const aim = aimOf(scenario, this.chosenAim);
    const controls = html`${favourites.length > 1 ? switcher("Common sweeps", favourites, swept.path, choose) : nothing}
      <div class="controls">
        <label
          >Vary
          <select @change=${(event: Event) => choose(inputOf(event).value)}>
            ${options(choices, swept.path)}
          </select></label
        >
        ${end("from", from)}${end("to", to)}${aimSwitch(scenario, report, aim, (chosen) => (this.chosenAim = chosen))}${this.run.status("the sweep")}
      </div>
      ${errorText("sweep", typeof range === "string" ? [range] : [])}`;
    const figure = this.run.output ?? sweepFigure(this.context, swept, [], false, aim, []);
    const caption = figure.caption + (this.plan.rough?.note(this.context.scenario) ?? "");
    return html`<div class=${this.run.stale ? "waiting" : ""}>
      ${figureCard({ ...figure, caption }, this.context.dark, controls)}
    </div>`;
  }
}

defineOnce("corelife-sweep", SweepElement);

export function sweepCard(plan: SweepPlan): Card {
  return {
    name: "sweep",
    height: 1.3,
    wide: true,
    render: (context) => html`<corelife-sweep .context=${context} .plan=${plan}></corelife-sweep>`,
  };
}
