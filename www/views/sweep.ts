// The mean life against any one number of the scenario.
import type { Datum, Field } from "#wasm";
import { html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import { defineOnce, PartElement } from "../element/part-element";
import { evaluate } from "../engine/evaluate";
import { ScenarioError } from "../engine/types";
import { options } from "../form/choices";
import { childrenOf, describe, labelWithUnit } from "../form/describe";
import type { Part } from "../form/form";
import { fieldText, parseNumber } from "../form/parse-number";
import { errorText, inputOf } from "../form/parts";
import type { Span } from "../form/slider";
import { counted } from "../format";
import type { Figure } from "../plots/figure";
import { figureCard } from "../plots/figure-element";
import { edited, listAt, numberAt, unchecked, valueAt, type Draft } from "../scenario/draft";
import { SideRun } from "./side-run";
import type { Card, CardContext } from "./view";

const POINTS = 21;
/** A plot cannot show a finer precision than this. */
const PRECISION = 0.003;
const MOST_LIST_ENTRIES = 12;

export interface SweepPlan {
  /** The field to sweep at first: the first of these that the scenario has. */
  first: string[];
  /** Ranges to start from, where the slider's would hold many invalid values. */
  spans?: (scenario: Draft) => Record<string, Span | undefined>;
  /** Paths that are not to be swept in this scenario, and with them anything inside them. */
  skip?: (scenario: Draft) => string[];
  /** Changes that spare each point work which does not affect its mean life. */
  lighten?: Draft;
}

interface Sweepable {
  path: string;
  field: Field;
  whole: boolean;
}

function sweepables(field: Field, path: string, scenario: Draft): Sweepable[] {
  const { kind } = field;
  if (kind.type === "number") return [{ path, field, whole: kind.range.whole }];
  if (kind.type === "list") {
    return listAt(scenario, path)
      .slice(0, MOST_LIST_ENTRIES)
      .flatMap((_, index) => {
        const entry = `${kind.item.label} ${index + 1}`;
        const inner = sweepables(kind.item, `${path}.${index}`, scenario);
        return inner.map((found) => ({
          ...found,
          field: {
            ...found.field,
            label: found.field === kind.item ? entry : `${entry}: ${found.field.label}`,
          },
        }));
      });
  }
  const children = childrenOf(field, path, scenario);
  // An absent object cannot be given one field alone if it needs others.
  if (valueAt(scenario, path) === undefined && children.some(({ required }) => required)) return [];
  return children.flatMap((child) => sweepables(child, `${path}.${child.key}`, scenario));
}

function spaced(from: number, to: number, whole: boolean, log: boolean): number[] {
  const at = (share: number): number => (log ? from * (to / from) ** share : from + (to - from) * share);
  const values = Array.from({ length: POINTS }, (_, index) => at(index / (POINTS - 1)));
  return [...new Set(values.map((value) => (whole ? Math.round(value) : Number(value.toPrecision(6)))))].sort(
    (a, b) => a - b,
  );
}

class SweepElement extends PartElement {
  @property({ attribute: false }) context!: CardContext;
  @property({ attribute: false }) plan!: SweepPlan;
  @state() private chosen: string | undefined;
  @state() private ends: { from?: string; to?: string } = {};
  private readonly run = new SideRun<Figure>(this);
  private startedFor: AbortSignal | undefined;

  private get choices(): Sweepable[] {
    const { fields, scenario } = this.context;
    const skipped = ["solver", "times", ...(this.plan.skip?.(scenario) ?? [])];
    const all = fields.flatMap((field) => sweepables(field, field.key, scenario));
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

  /** The texts of the two ends: as typed, or else the slider's range, or else half and twice the present value. */
  private endTexts({ path, field, whole }: Sweepable): [string, string] {
    const present =
      numberAt(this.context.scenario, path) ??
      (typeof field.default === "number" ? field.default : undefined);
    const span =
      this.plan.spans?.(this.context.scenario)[path] ??
      this.context.spans[path] ??
      (present ? { from: present / 2, to: present * 2 } : { from: 0, to: whole ? 8 : 1 });
    const text = (value: number): string =>
      fieldText(whole ? Math.ceil(value) : Number(value.toPrecision(4)));
    return [this.ends.from ?? text(span.from), this.ends.to ?? text(span.to)];
  }

  private range(swept: Sweepable): [number, number] | string {
    const [from, to] = this.endTexts(swept).map((text) => parseNumber(text));
    if (from?.type === "ambiguous" || to?.type === "ambiguous")
      return "A comma before three digits can be read in two ways. Leave it out, or use a point.";
    if (from?.type !== "number" || to?.type !== "number" || !Number.isFinite(from.value + to.value))
      return "Both ends must be finite numbers.";
    return from.value === to.value ? "The two ends must differ." : [from.value, to.value];
  }

  protected override willUpdate(changed: PropertyValues): void {
    const { context, swept } = this;
    if (context.settled === this.startedFor && !changed.has("chosen") && !changed.has("ends")) return;
    this.startedFor = context.settled;
    const range = swept && this.range(swept);
    if (!swept || !Array.isArray(range)) {
      this.run.start(undefined, () => Promise.reject(new Error("Nothing to sweep.")));
      return;
    }
    const log = !swept.whole && Math.min(...range) > 0 && Math.max(...range) >= 50 * Math.min(...range);
    const values = spaced(...range, swept.whole, log);
    const precision = Math.max(numberAt(context.scenario, "solver.precision") ?? 0, PRECISION);
    const base = edited(context.scenario, {
      ...this.plan.lighten,
      times: undefined,
      "solver.curves": false,
      "solver.precision": precision,
    });
    this.run.start(context.settled, async (signal, show) => {
      const points: Datum[] = [];
      const refusals: string[] = [];
      const figure = (): Figure => sweepFigure(context, swept, values, log, [...points], refusals);
      const started = performance.now();
      for (const [index, x] of values.entries()) {
        try {
          const { mttf } = await evaluate(unchecked(edited(base, { [swept.path]: x })), { signal });
          points.push({ x, y: mttf.value, low: mttf.low, high: mttf.high });
        } catch (error) {
          if (!(error instanceof ScenarioError)) throw error;
          const { path = "", message = "" } = error.problems[0] ?? {};
          refusals.push(
            `At ${fieldText(x)}: ${describe(context.fields, path, base)?.label ?? path}. ${message}`,
          );
        }
        show((index + 1) / values.length, performance.now() - started > 400 ? figure() : undefined);
      }
      return figure();
    });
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
    const choose = (event: Event): void => {
      [this.chosen, this.ends] = [inputOf(event).value, {}];
    };
    const choices = this.choices.map(({ path, field }) => ({ value: path, label: field.label }));
    const controls = html`<div class="controls">
        <label
          >Vary
          <select @change=${choose}>
            ${options(choices, swept.path)}
          </select></label
        >
        ${end("from", from)}${end("to", to)}${this.run.status("the sweep")}
      </div>
      ${errorText("sweep", typeof range === "string" ? [range] : [])}`;
    const figure = this.run.output ?? sweepFigure(this.context, swept, [], false, [], []);
    return html`<div class=${this.run.stale ? "waiting" : ""}>
      ${figureCard(figure, this.context.dark, controls)}
    </div>`;
  }
}

function sweepFigure(
  { scenario, report }: CardContext,
  { path, field, whole }: Sweepable,
  values: number[],
  log: boolean,
  points: Datum[],
  refusals: string[],
): Figure {
  const present = numberAt(scenario, path) ?? field.default;
  const inRange =
    typeof present === "number" &&
    present >= (values[0] ?? Infinity) &&
    present <= (values.at(-1) ?? -Infinity);
  const lives = points.map(({ y }) => y);
  const logLives = Math.max(...lives) > 100 * Math.min(...lives);
  const left =
    refusals.length > 0
      ? ` ${counted(refusals.length, "value")} had to be left out. ${refusals[0] ?? ""}`
      : "";
  return {
    title: "What if",
    caption: `The mean life as one number changes and all the others stay as they are.${left}`,
    picture: {
      chart: {
        x: {
          label: labelWithUnit(field, report.timeUnit),
          whole,
          log,
          include: refusals.length > 0 ? [] : values,
        },
        y: { label: `Mean life (${report.timeUnit})`, include: [0], log: logLives },
        series: [{ name: "Mean life", mark: "lineAndDots", style: 0, points }],
        rules: inRange ? [{ label: "Now", at: present }] : [],
      },
    },
  };
}

defineOnce("corelife-sweep", SweepElement);

export function sweepCard(plan: SweepPlan): Card {
  return {
    name: "sweep",
    wide: true,
    render: (context) => html`<corelife-sweep .context=${context} .plan=${plan}></corelife-sweep>`,
  };
}
