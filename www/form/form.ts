// The builder from which a view makes its form. A `Form` lasts for one render.
import type { Field, Notice, Problem } from "#wasm";
import { html, nothing, type TemplateResult } from "lit";
import { withChanges, listAt, valueAt, type Draft } from "../scenario/draft";
import { fieldAt, fieldsOf } from "../scenario/fields";
import {
  choiceControl,
  choiceListControl,
  flagControl,
  textControl,
  variantControl,
  wordListControl,
} from "./choices";
import type { Control, ControlOwner } from "./control";
import { fileControl, namedFilesControl } from "./file";
import { noticeText, expandIf } from "./parts";
import { numberControl, numberListControl } from "./numbers";
import type { Edit, FormState, Renderable } from "./state";
import { unplacedPaths } from "./unplaced";

interface FieldOptions extends Partial<Pick<Field, "label" | "help">> {
  removable?: boolean;
}

const matchesPath = (found: { path: string }, path: string, within: boolean): boolean =>
  found.path === path || (within && found.path.startsWith(`${path}.`));

export class Form implements ControlOwner {
  private readonly shown = new Set<Problem | Notice>();
  /** Paths of the fields that the view has rendered or deliberately omitted. */
  private readonly placed: string[] = [];
  /** The number of errors and notices rendered so far. */
  private messageCount = 0;

  constructor(readonly state: FormState) {}

  has(path: string): boolean {
    return valueAt(this.state.scenario, path) !== undefined;
  }

  set(changes: Draft, options: Partial<Edit> = {}): void {
    this.state.onEdit({
      scenario: withChanges(this.state.scenario, changes),
      path: Object.keys(changes)[0] ?? "",
      ...options,
    });
  }

  control(path: string): Control | undefined {
    const field = fieldAt(this.state.scenario, path);
    this.placed.push(path);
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

  /** Renders a field. `overrides` overrides its label and help, and `removable` gives a file a Remove button. */
  field(path: string, { removable = false, ...overrides }: FieldOptions = {}): Renderable {
    const found = this.control(path);
    const control = found && { ...found, field: { ...found.field, ...overrides } };
    switch (control?.field.kind.type) {
      case "number":
        return numberControl(control);
      case "list":
        return control.field.orFile && !Array.isArray(control.value)
          ? fileControl(control, removable)
          : this.listField(control, control.field.kind.item.kind);
      case "files":
        return namedFilesControl(control);
      case "choice":
        return choiceControl(control, control.field.kind.choices);
      case "variant":
        return variantControl(control, control.field.kind.variants);
      case "flag":
        return flagControl(control);
      case "text":
        return textControl(control);
      case "file":
        return fileControl(control, removable);
      case "object":
        return html`${noticeText(control)}${this.fields(...control.field.kind.fields.map(({ key }) => `${path}.${key}`))}`;
      default:
        return nothing;
    }
  }

  private listField(control: Control, item: Field["kind"]): Renderable {
    if (item.type === "choice") return choiceListControl(control, item.choices);
    if (item.type === "text" || item.type === "name") return wordListControl(control);
    return item.type === "number"
      ? numberListControl(control)
      : html`${listAt(this.state.scenario, control.path).map((_, index) => this.field(`${control.path}.${index}`))}`;
  }

  fields(...paths: string[]): TemplateResult {
    return html`${paths.map((path) => this.field(path))}`;
  }

  /** Keeps fields that do not apply to this scenario out of the form. */
  omit(...paths: string[]): typeof nothing {
    this.placed.push(...paths);
    return nothing;
  }

  fieldsIf(applies: boolean, ...paths: string[]): Renderable {
    return applies ? this.fields(...paths) : this.omit(...paths);
  }

  /**
   * Returns whether a field has an effect, is set, or has an error. `untilKnown` applies until the engine has
   * answered.
   */
  isRelevant(path: string, untilKnown = false): boolean {
    const { unusedFields, problems, typed } = this.state;
    if (this.has(path) || typed.has(path) || problems.some((problem) => matchesPath(problem, path, true)))
      return true;
    return unusedFields ? !unusedFields.has(path) : untilKnown;
  }

  /** Renders those of the fields that are relevant, and omits the rest. */
  relevantFields(paths: string[], untilKnown = false): TemplateResult {
    return html`${paths.map((path) => this.fieldsIf(this.isRelevant(path, untilKnown), path))}`;
  }

  /** Returns the paths inside `path`, or in the whole scenario, that are neither rendered nor omitted yet. */
  unplaced(path?: string): string[] {
    const fields = fieldsOf(this.state.scenario).filter(({ key }) => !path || path.split(".")[0] === key);
    const all = unplacedPaths(fields, this.placed);
    return path === undefined ? all : all.filter((found) => matchesPath({ path: found }, path, true));
  }

  section(title: string, ...parts: Renderable[]): TemplateResult {
    return html`<fieldset class="section">
      <legend>${title}</legend>
      ${parts}
    </fieldset>`;
  }

  /** Renders a collapsible section, expanded if `open` or if it contains an error or a notice. */
  collapsible(title: string, contents: () => Renderable, open = false): TemplateResult {
    const before = this.messageCount;
    const body = contents();
    return html`<details class="section" ${expandIf(open || this.messageCount > before)}>
      <summary>${title}</summary>
      ${body}
    </details>`;
  }

  errors(path: string, within = false): string[] {
    const own = this.state.problems.filter((problem) => matchesPath(problem, path, within));
    own.forEach((problem) => this.shown.add(problem));
    const parseError = this.state.typed.get(path)?.parseError;
    const messages = parseError
      ? [parseError]
      : own.map(({ message }) => message.replace("null for never", "inf for never"));
    this.messageCount += messages.length;
    return messages;
  }

  notices(path: string, within = false): string[] {
    const own = this.state.notices.filter((notice) => matchesPath(notice, path, within));
    own.forEach((notice) => this.shown.add(notice));
    this.messageCount += own.length;
    return own.map(({ message }) => message);
  }

  hasShown(notice: Notice): boolean {
    return this.shown.has(notice);
  }

  /** The problems that no field has shown. */
  get otherProblems(): Problem[] {
    return this.state.problems.filter((problem) => !this.shown.has(problem));
  }
}
