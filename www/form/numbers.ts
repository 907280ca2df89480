// Text inputs and sliders for numbers.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Value } from "../scenario/draft";
import { numberOf, unitsOf } from "../scenario/fields";
import { convert, units } from "../units";
import type { Control } from "./control";
import type { Renderable, TypedInput } from "./state";
import { fieldText, splitList, splitUnit } from "./parse-number";
import { parseQuantity, type ParsedQuantity } from "./quantity";
import { describedBy, errorText, inputOf, row } from "./parts";
import { positionOf, stepCount, valueAtPosition, type SliderRange } from "./slider";

/** Formats a value in the control's display unit. */
function textOf(control: Control, value: Value | undefined): string {
  if (value === undefined) return "";
  if (Array.isArray(value)) return value.map((entry) => textOf(control, entry)).join("; ");
  if (typeof value !== "number") return value === null ? "inf" : JSON.stringify(value);
  const [own, shown] = unitsOf(control.field, control.form.state.timeUnit);
  return fieldText(own === shown ? value : Number(convert(value, own, shown).toPrecision(6)));
}

const read = ({ form, field }: Control, text: string): ParsedQuantity =>
  parseQuantity(field, form.state.timeUnit, text);

/** Returns the input's text and its converted value. A scenario may also hold text such as "125 °C". */
function typedInputOf(control: Control): TypedInput {
  const { form, path, field } = control;
  const value = (units.temperature ? numberOf(control.value, field) : undefined) ?? control.value;
  const typed = form.state.typed.get(path);
  return (
    typed ??
    (typeof value === "string"
      ? { ...read(control, value).typed, parseError: undefined }
      : { text: textOf(control, value) })
  );
}

function commit({ form, path }: Control, value: Value | undefined, typed: TypedInput): void {
  form.set(typed.parseError ? {} : { [path]: value }, { path, typed });
}

function numberInput(
  control: Control,
  errors: string[],
  onText: (text: string) => void,
  placeholder: string,
  name?: string,
): TemplateResult {
  const { id } = control;
  return html`<input
    type="text"
    class=${control.field.kind.type === "list" ? "wide" : "number"}
    id=${id}
    autocomplete="off"
    spellcheck="false"
    placeholder=${placeholder}
    aria-label=${name ?? nothing}
    aria-invalid=${errors.length > 0}
    aria-describedby=${name ? (errors.length > 0 ? `${id}-error` : nothing) : describedBy(id, errors)}
    .value=${live(typedInputOf(control).text)}
    @input=${(event: Event) => onText(inputOf(event).value)}
  />`;
}

/** Renders the input and its error separately, so that a table can use them. There, `name` replaces the label. */
export function numberParts(control: Control, name?: string): { input: TemplateResult; error: Renderable } {
  const { form, path, field, id } = control;
  const errors = form.errors(path);
  const onText = (text: string): void => {
    const { value, typed } = read(control, text);
    // Clearing an entry must not remove it from a fixed-length list: the user is about to type a new number.
    if (value === undefined && !typed.parseError && /\.\d+$/.test(path)) typed.parseError = "Give a number.";
    commit(control, value, typed);
  };
  const interpretations = form.state.typed.get(path)?.interpretations ?? [];
  const choose = (value: number): TemplateResult =>
    html`<button type="button" @click=${() => form.set({ [path]: value })}>
      ${textOf(control, value)}
    </button>`;
  const placeholder = textOf(
    control,
    field.default === undefined ? form.state.sliderRanges[path]?.effectiveDefault : field.default,
  );
  return {
    input: numberInput(control, errors, onText, placeholder, name),
    error: errorText(id, errors, html`${interpretations.map(choose)}`),
  };
}

export function slider(control: Control, name = control.field.label): Renderable {
  const { form, path, field, value } = control;
  const range: SliderRange | undefined = form.state.sliderRanges[path] ?? field.slider;
  if (!range) return nothing;
  const shown =
    value === undefined ? (range.effectiveDefault ?? field.default) : (numberOf(value, field) ?? value);
  const position = typeof shown === "number" ? positionOf(range, shown) : stepCount(range);
  const onInput = (event: Event): void =>
    form.set({ [path]: valueAtPosition(range, inputOf(event).valueAsNumber) }, { sliding: true });
  return html`<input
    type="range"
    min="0"
    max=${stepCount(range)}
    aria-label="${name}, slider"
    aria-valuetext=${textOf(control, shown) || "not set"}
    .value=${live(String(position))}
    @input=${onInput}
  />`;
}

/** Prefixes the input with its unit, or with the converted value if the text has a different unit. */
function withUnit(control: Control, input: TemplateResult): TemplateResult {
  const { text, converted } = typedInputOf(control);
  const own = splitUnit(text) ? "" : unitsOf(control.field, control.form.state.timeUnit)[1];
  return html`<span class="unit">${converted ? `${converted} =` : own}</span>${input}`;
}

export function numberControl(control: Control): TemplateResult {
  const { input, error } = numberParts(control);
  return row(control, withUnit(control, input), error, slider(control));
}

export function numberListControl(control: Control): TemplateResult {
  const errors = control.form.errors(control.path, true);
  const onText = (text: string): void => {
    const items = splitList(text).map((item) => read(control, item));
    const invalid = items.find(({ typed }) => typed.parseError)?.typed;
    const parseError = invalid?.interpretations
      ? `“${invalid.text}” can be read in two ways. Write ${invalid.interpretations.map(fieldText).join(" or ")}.`
      : invalid?.parseError;
    commit(control, items.length > 0 ? items.map(({ value }) => value ?? null) : undefined, {
      text,
      parseError,
    });
  };
  return row(
    control,
    withUnit(control, numberInput(control, errors, onText, "1; 2.5; 5")),
    errorText(control.id, errors),
  );
}
