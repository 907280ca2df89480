// The form: either complete, or only the fields listed in the `controls` attribute.
import { html, nothing, type TemplateResult } from "lit";
import { fieldAt, numberOrDefault, standaloneLabel } from "../scenario/fields";
import type { Form } from "../form/form";
import type { Part } from "../form/state";
import { spanFor, type Span } from "../form/slider";
import type { Draft } from "../scenario/draft";
import type { View } from "../views/view";
import { requirementSection } from "./requirement";

/** Renders the requirement, the view's fields, any that it has not placed, and those common to all models. */
export function wholeForm(form: Form, view: View): { side: TemplateResult; wide: Part | undefined } {
  const [own, wide, requirement] = [view.form(form), view.editor?.(form), requirementSection(form)] as const;
  const common = html`${form.fold("Reliability at given times", () => form.field("times"), form.has("times"))}
  ${form.fold("Solver", () => form.field("solver"))}
  ${form.fold("Title and notes", () => form.fields("title", "description"))}`;
  const others = form.unplaced();
  const more = others.length > 0 ? form.fold("More settings", () => form.fields(...others)) : nothing;
  return { side: html`${requirement}${own}${more}${common}`, wide };
}

export function chosenFields(form: Form, paths: string[]): TemplateResult {
  const field = (path: string): Part => {
    const label = standaloneLabel(form.state.scenario, path);
    return label
      ? form.field(path, { label })
      : html`<p class="error">
          The controls attribute names “${path}”, which is no field of this scenario.
        </p>`;
  };
  return html`${paths.map(field)}`;
}

/** Returns the view's slider ranges, plus one for every other numeric field in `paths`. */
export function spansWith(
  paths: string[],
  view: View | undefined,
  scenario: Draft,
): Record<string, Span | undefined> {
  const spans = { ...view?.spans(scenario) };
  // A small widget must not change fields that it does not show, so its sliders stay within the valid range.
  const valid = view?.validSpans?.(scenario) ?? {};
  for (const path of paths) {
    spans[path] = valid[path] ?? spans[path];
    const field = fieldAt(scenario, path);
    if (field?.kind.type === "number")
      spans[path] ??= field.slider ?? spanFor(field.kind.range, numberOrDefault(scenario, path));
  }
  return spans;
}
