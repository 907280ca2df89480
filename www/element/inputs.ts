// The form: all of it, or the few fields that the `controls` attribute names.
import type { Field } from "#wasm";
import { html, type TemplateResult } from "lit";
import { describe } from "../form/describe";
import type { Form, Part } from "../form/form";
import { spanFor, type Span } from "../form/slider";
import { numberAt, valueAt, type Draft } from "../scenario/draft";
import type { View } from "../views/view";

export function wholeForm(form: Form, view: View): TemplateResult {
  return html`${view.form(form)}
  ${form.fold("Reliability at given times", () => form.field("times"), form.has("times"))}
  ${form.fold("Solver", () => form.field("solver"))}
  ${form.fold("Title and notes", () => form.fields("title", "description"))}`;
}

/** Away from its table, a field of a list's entry needs the entry's name too. */
export function standaloneLabel(fields: Field[], path: string, scenario: Draft): string | undefined {
  const own = describe(fields, path, scenario)?.label;
  const [, entry = "", index = "", rest] = /^(.*?\.(\d+))(\..+)?$/.exec(path) ?? [];
  if (!own || !entry) return own;
  const name = valueAt(scenario, `${entry}.name`);
  const owner =
    typeof name === "string"
      ? name
      : `${describe(fields, entry, scenario)?.label ?? ""} ${Number(index) + 1}`;
  return rest ? `${owner}: ${own.toLowerCase()}` : owner;
}

export function chosenFields(form: Form, paths: string[]): TemplateResult {
  const field = (path: string): Part => {
    const label = standaloneLabel(form.state.fields, path, form.state.scenario);
    return label
      ? form.field(path, { label })
      : html`<p class="error">
          The controls attribute names “${path}”, which is no field of this scenario.
        </p>`;
  };
  return html`${paths.map(field)}`;
}

/** The view's sliders, and one for every other number that an author has picked as a control. */
export function spansWith(
  paths: string[],
  view: View | undefined,
  fields: Field[],
  scenario: Draft,
): Record<string, Span | undefined> {
  const spans = { ...view?.spans(scenario) };
  // A small widget must not push fields that it does not show.
  const valid = view?.validSpans?.(scenario) ?? {};
  for (const path of paths) {
    spans[path] = valid[path] ?? spans[path];
    const field = describe(fields, path, scenario);
    const value =
      numberAt(scenario, path) ?? (typeof field?.default === "number" ? field.default : undefined);
    if (field?.kind.type === "number") spans[path] ??= spanFor(field.kind.range, value);
  }
  return spans;
}
