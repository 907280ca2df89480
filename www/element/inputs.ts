// The form: either complete, or only the fields listed in the `controls` attribute.
import { html, nothing, type TemplateResult } from "lit";
import { fieldAt, numberOrDefault, standaloneLabel } from "../scenario/fields";
import type { Form } from "../form/form";
import type { Renderable } from "../form/state";
import { defaultSliderRange, type SliderRange } from "../form/slider";
import type { Draft } from "../scenario/draft";
import type { View } from "../views/view";
import { requirementSection } from "./requirement";

/** Renders the requirement, the view's fields, any that it has not placed, and those common to all models. */
export function fullForm(form: Form, view: View): { side: TemplateResult; wide: Renderable | undefined } {
  const [own, wide, requirement] = [view.form(form), view.editor?.(form), requirementSection(form)] as const;
  const common = html`${form.collapsible("Reliability at given times", () => form.field("times"), form.has("times"))}
  ${form.collapsible("Solver", () => form.field("solver"))}
  ${form.collapsible("Title and notes", () => form.fields("title", "description"))}`;
  const others = form.unplaced();
  const more = others.length > 0 ? form.collapsible("More settings", () => form.fields(...others)) : nothing;
  return { side: html`${requirement}${own}${more}${common}`, wide };
}

export function chosenFields(form: Form, paths: string[]): TemplateResult {
  const field = (path: string): Renderable => {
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
export function sliderRangesFor(
  paths: string[],
  view: View | undefined,
  scenario: Draft,
): Record<string, SliderRange | undefined> {
  const ranges = { ...view?.spans(scenario) };
  // A small widget must not change fields that it does not show, so its sliders stay within the valid range.
  const valid = view?.validSpans?.(scenario) ?? {};
  for (const path of paths) {
    ranges[path] = valid[path] ?? ranges[path];
    const field = fieldAt(scenario, path);
    if (field?.kind.type === "number")
      ranges[path] ??= field.slider ?? defaultSliderRange(field.kind.range, numberOrDefault(scenario, path));
  }
  return ranges;
}
