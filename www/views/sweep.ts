// The sweep card: plots the lifetime against any one numeric field of the scenario.
import { html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import { defineOnce, LightDomElement } from "../light-dom-element";
import { options, segmentedControl } from "../form/choices";
import type { Renderable } from "../form/state";
import { fieldText, parseNumber } from "../form/parse-number";
import { errorText, inputOf } from "../form/parts";
import type { SliderRange } from "../form/slider";
import type { Figure } from "../plots/figure";
import { figureCard } from "../plots/figure-element";
import type { Draft } from "../scenario/draft";
import { fieldsOf, numberOrDefault, unitsOf } from "../scenario/fields";
import { convert } from "../units";
import { objectiveOf, objectiveSwitch, type Aim } from "./objective";
import { BackgroundTask } from "./background-task";
import { runSweep, sweepFields, sweepFigure, type SweepField } from "./sweep-run";
import type { Card, CardContext } from "./view";

export interface SweepOptions {
  /** Candidate paths for the initial sweep. The first that can be swept in the scenario is used. */
  defaultPaths: string[];
  /** Labels, by path, of the sweeps that get a button of their own. */
  favourites?: Record<string, string>;
  /** Initial sweep ranges, for fields whose slider range would include many invalid values. */
  spans?: (scenario: Draft) => Record<string, SliderRange | undefined>;
  /** Paths to exclude from sweeps of this scenario, along with their descendants, although they have an effect. */
  exclude?: (scenario: Draft) => string[];
  /** Model-specific changes that skip work which does not affect the lifetime. */
  skipWork?: Draft;
  /** Changes that trade precision for speed, and a note on them for the caption. */
  lowPrecision?: { changes: (scenario: Draft) => Draft; note: (scenario: Draft) => string };
}

class SweepElement extends LightDomElement {
  @property({ attribute: false }) context!: CardContext;
  @property({ attribute: false }) plan!: SweepOptions;
  @state() private chosen: string | undefined;
  @state() private chosenAim: Aim | undefined;
  @state() private ends: { from?: string; to?: string } = {};
  private readonly run = new BackgroundTask<Figure | undefined>(this);

  private get choices(): SweepField[] {
    const { scenario, unusedFields } = this.context;
    const skipped = ["solver", "times", "requirement", ...(this.plan.exclude?.(scenario) ?? [])];
    const all = fieldsOf(scenario).flatMap((field) => sweepFields(field, field.key, scenario));
    return all.filter(
      ({ path }) =>
        !unusedFields?.has(path) && !skipped.some((skip) => path === skip || path.startsWith(`${skip}.`)),
    );
  }

  private get swept(): SweepField | undefined {
    const { choices } = this;
    return (
      [this.chosen, ...this.plan.defaultPaths].flatMap((wanted) =>
        choices.filter(({ path }) => path === wanted),
      )[0] ?? choices[0]
    );
  }

  /** Returns the range's ends as text: as typed, or else the default range, or else half and twice the value. */
  private endTexts({ path, field, isInteger }: SweepField): [string, string] {
    const current = numberOrDefault(this.context.scenario, path);
    const span =
      this.plan.spans?.(this.context.scenario)[path] ??
      this.context.spans[path] ??
      field.slider ??
      (current ? { from: current / 2, to: current * 2 } : { from: 0, to: isInteger ? 8 : 1 });
    const text = (value: number): string =>
      fieldText(
        isInteger
          ? Math.ceil(value)
          : Number(convert(value, ...unitsOf(field, this.context.report.timeUnit)).toPrecision(5)),
      );
    return [this.ends.from ?? text(span.from), this.ends.to ?? text(span.to)];
  }

  private range(swept: SweepField): [number, number] | string {
    const [from, to] = this.endTexts(swept).map((text) => parseNumber(text));
    if (from?.type === "ambiguous" || to?.type === "ambiguous")
      return "A comma before three digits can be read in two ways. Leave it out, or use a point.";
    if (from?.type !== "number" || to?.type !== "number" || !Number.isFinite(from.value + to.value))
      return "Both ends must be finite numbers.";
    const [fieldUnit, displayUnit] = unitsOf(swept.field, this.context.report.timeUnit);
    return from.value === to.value
      ? "The two ends must differ."
      : [convert(from.value, displayUnit, fieldUnit), convert(to.value, displayUnit, fieldUnit)];
  }

  protected override willUpdate(changed: PropertyValues): void {
    const { context, swept, plan } = this;
    const range = swept && this.range(swept);
    const valid = swept && Array.isArray(range) ? { swept, range } : undefined;
    this.run.update(
      valid && context.settled,
      ["chosen", "chosenAim", "ends"].some((name) => changed.has(name)),
      (signal, reportProgress) =>
        valid
          ? runSweep(
              context,
              { ...plan.skipWork, ...plan.lowPrecision?.changes(context.scenario) },
              valid.swept,
              valid.range,
              objectiveOf(context.scenario, this.chosenAim),
              signal,
              reportProgress,
            )
          : Promise.resolve(undefined),
    );
  }

  protected override render(): Renderable {
    const { swept } = this;
    if (!swept) return nothing;
    const range = this.range(swept);
    const [from, to] = this.endTexts(swept);
    const endInput = (key: "from" | "to", text: string): TemplateResult =>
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
    const aim = objectiveOf(scenario, this.chosenAim);
    const controls = html`${favourites.length > 1 ? segmentedControl("Common sweeps", favourites, swept.path, choose) : nothing}
      <div class="controls">
        <label
          >Vary
          <select @change=${(event: Event) => choose(inputOf(event).value)}>
            ${options(choices, swept.path)}
          </select></label
        >
        ${endInput("from", from)}${endInput("to", to)}${objectiveSwitch(scenario, report, aim, (chosen) => (this.chosenAim = chosen))}${this.run.status("the sweep")}
      </div>
      ${errorText("sweep", typeof range === "string" ? [range] : [])}`;
    const figure = this.run.output ?? sweepFigure(this.context, swept, [], false, aim, []);
    const caption = figure.caption + (this.plan.lowPrecision?.note(this.context.scenario) ?? "");
    return html`<div class=${this.run.stale ? "waiting" : ""}>
      ${figureCard({ ...figure, caption }, this.context.dark, controls)}
    </div>`;
  }
}

defineOnce("corelife-sweep", SweepElement);

export function sweepCard(plan: SweepOptions): Card {
  return {
    name: "sweep",
    height: 1.3,
    wide: true,
    render: (context) => html`<corelife-sweep .context=${context} .plan=${plan}></corelife-sweep>`,
  };
}
