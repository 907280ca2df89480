// What a view builds its form from. A `Form` lasts for one rendering.
import type { Field, Problem } from "#wasm";
import { html, nothing, type TemplateResult } from "lit";
import { edited, listAt, valueAt, type Draft, type Value } from "../scenario/draft";
import {
  choiceControl,
  choiceListControl,
  flagControl,
  textControl,
  variantControl,
  wordListControl,
} from "./choices";
import { describe } from "./describe";
import { fileControl } from "./file";
import { unfold } from "./parts";
import { numberControl, numberListControl } from "./numbers";
import type { Span } from "./slider";

/** What is in a text box, where that is not simply its value. */
export interface Typed {
  text: string;
  /** Why the text could not be read. The scenario then still holds the value from before. */
  fault?: string;
  readings?: number[];
}

export interface Edit {
  scenario: Draft;
  /** The field that the user acted on. */
  path: string;
  typed?: Typed;
  sliding?: boolean;
}

/** A message about something that the user just did. */
export interface Notice {
  text: string;
  bad?: boolean;
  more?: TemplateResult;
}

export interface FormState {
  scenario: Draft;
  fields: Field[];
  problems: Problem[];
  typed: ReadonlyMap<string, Typed>;
  spans: Record<string, Span | undefined>;
  /** First values for a variant's fields, by path and kind. */
  starters: Record<string, Record<string, Draft> | undefined>;
  timeUnit: string;
  onEdit(edit: Edit): void;
  notify(notice: Notice): void;
  /** Takes files as if they had been dropped. */
  open: (files: File[]) => void;
}

export type Part = TemplateResult | typeof nothing;

/** One field in its place. */
export interface Control {
  form: Form;
  path: string;
  field: Field;
  value: Value | undefined;
  id: string;
}

export class Form {
  private readonly shown = new Set<Problem>();
  private faults = 0;

  constructor(readonly state: FormState) {}

  has(path: string): boolean {
    return valueAt(this.state.scenario, path) !== undefined;
  }

  set(changes: Draft, how: Partial<Edit> = {}): void {
    this.state.onEdit({
      scenario: edited(this.state.scenario, changes),
      path: Object.keys(changes)[0] ?? "",
      ...how,
    });
  }

  control(path: string): Control | undefined {
    const field = describe(this.state.fields, path, this.state.scenario);
    return (
      field && {
        form: this,
        path,
        field,
        value: valueAt(this.state.scenario, path),
        id: path.replaceAll(".", "-"),
      }
    );
  }

  /** `wording` replaces the field's own, for an entry of a list. */
  field(path: string, wording: Partial<Pick<Field, "label" | "help">> = {}): Part {
    const found = this.control(path);
    const control = found && { ...found, field: { ...found.field, ...wording } };
    switch (control?.field.kind.type) {
      case "number":
        return numberControl(control);
      case "list":
        return this.listField(control, control.field.kind.item.kind);
      case "choice":
        return choiceControl(control, control.field.kind.choices);
      case "variant":
        return variantControl(control, control.field.kind.variants);
      case "flag":
        return flagControl(control);
      case "text":
        return textControl(control);
      case "file":
        return fileControl(control);
      case "object":
        return this.fields(...control.field.kind.fields.map(({ key }) => `${path}.${key}`));
      default:
        return nothing;
    }
  }

  private listField(control: Control, item: Field["kind"]): Part {
    if (item.type === "choice") return choiceListControl(control, item.choices);
    if (item.type === "text" || item.type === "name") return wordListControl(control);
    return item.type === "number"
      ? numberListControl(control)
      : html`${listAt(this.state.scenario, control.path).map((_, index) => this.field(`${control.path}.${index}`))}`;
  }

  fields(...paths: string[]): TemplateResult {
    return html`${paths.map((path) => this.field(path))}`;
  }

  section(title: string, ...parts: Part[]): TemplateResult {
    return html`<fieldset class="section">
      <legend>${title}</legend>
      ${parts}
    </fieldset>`;
  }

  /** A section that is folded away, unless `open` or it has an error to show. */
  fold(title: string, contents: () => Part, open = false): TemplateResult {
    const before = this.faults;
    const body = contents();
    return html`<details class="section" ${unfold(open || this.faults > before)}>
      <summary>${title}</summary>
      ${body}
    </details>`;
  }

  /** The errors of the field at `path`, and with `within`, of anything inside it. The caller must show them. */
  errors(path: string, within = false): string[] {
    const own = this.state.problems.filter(
      (problem) => problem.path === path || (within && problem.path.startsWith(`${path}.`)),
    );
    own.forEach((problem) => this.shown.add(problem));
    const fault = this.state.typed.get(path)?.fault;
    const messages = fault
      ? [fault]
      : own.map(({ message }) => message.replace("null for never", "inf for never"));
    this.faults += messages.length;
    return messages;
  }

  /** The problems that no field has shown. */
  get otherProblems(): Problem[] {
    return this.state.problems.filter((problem) => !this.shown.has(problem));
  }
}
