// Menus, checkboxes and text inputs.
import type { Choice, Variant } from "#wasm";
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { valueAt, type Draft } from "../scenario/draft";
import type { Control } from "./control";
import { describedBy, errorText, inputOf, noticeText, row } from "./parts";

export function options(choices: Choice[], chosen: unknown): TemplateResult {
  const isListed = choices.some(({ value }) => value === chosen);
  return html`${isListed ? nothing : html`<option value="" disabled .selected=${live(true)}>Choose…</option>`}
  ${choices.map(({ value, label }) => html`<option value=${value} .selected=${live(value === chosen)}>${label}</option>`)}`;
}

function menu(
  control: Control,
  errors: string[],
  choices: Choice[],
  chosen: unknown,
  onChoose: (value: string) => void,
): TemplateResult {
  const select = html`<select
    id=${control.id}
    aria-invalid=${errors.length > 0}
    aria-describedby=${describedBy(control.id, errors)}
    @change=${(event: Event) => onChoose(inputOf(event).value)}
  >
    ${options(choices, chosen)}
  </select>`;
  return row(control, select, errorText(control.id, errors));
}

export function choiceControl(control: Control, choices: Choice[]): TemplateResult {
  const { form, path, field, value } = control;
  return menu(control, form.errors(path), choices, value ?? field.default, (chosen) =>
    form.set({ [path]: chosen }),
  );
}

/** Renders a variant's menu without its fields. `initialValue` returns the initial object for a chosen kind. */
export function variantMenu(
  control: Control,
  variants: Variant[],
  initialValue: (kind: string) => Draft,
): TemplateResult {
  const { form, path } = control;
  const errors = [...form.errors(path), ...form.errors(`${path}.kind`)];
  return menu(control, errors, variants, valueAt(form.state.scenario, `${path}.kind`), (kind) =>
    form.set({ [path]: initialValue(kind) }),
  );
}

export function variantControl(control: Control, variants: Variant[]): TemplateResult {
  const { form, path } = control;
  const initialValue = (kind: string): Draft => ({ kind, ...form.state.variantDefaults[path]?.[kind] });
  const fields =
    variants.find(({ value }) => value === valueAt(form.state.scenario, `${path}.kind`))?.fields ?? [];
  return html`${variantMenu(control, variants, initialValue)}${fields.map(({ key }) => form.field(`${path}.${key}`))}`;
}

export function flagControl(control: Control): TemplateResult {
  const { form, path, field, value, id } = control;
  const errors = form.errors(path);
  const input = html`<input
    type="checkbox"
    id=${id}
    aria-describedby=${describedBy(id, errors)}
    .checked=${live((value ?? field.default) === true)}
    @change=${(event: Event) => form.set({ [path]: inputOf(event).checked })}
  />`;
  return row(control, input, errorText(id, errors));
}

export function textControl(control: Control): TemplateResult {
  const { form, path, value } = control;
  return textBox(control, typeof value === "string" ? value : "", (text) =>
    form.set({ [path]: text || undefined }),
  );
}

function textBox(control: Control, text: string, onText: (text: string) => void): TemplateResult {
  const { form, path, id } = control;
  const errors = form.errors(path, true);
  const input = html`<input
    type="text"
    class="wide"
    id=${id}
    aria-invalid=${errors.length > 0}
    aria-describedby=${describedBy(id, errors)}
    .value=${live(text)}
    @input=${(event: Event) => onText(inputOf(event).value)}
  />`;
  return row(control, input, errorText(id, errors));
}

/** Renders a segmented control for a choice that is not itself a field, such as how a load is specified. */
export function segmentedControl(
  name: string,
  choices: Choice[],
  chosen: string,
  onChoose: (value: string) => void,
): TemplateResult {
  const button = ({ value, label }: Choice): TemplateResult => {
    const onClick = (): void => {
      if (value !== chosen) onChoose(value);
    };
    return html`<button type="button" aria-pressed=${value === chosen} @click=${onClick}>${label}</button>`;
  };
  return html`<div class="switcher" role="group" aria-label=${name}>${choices.map(button)}</div>`;
}

function textsOf({ value, field }: Control): string[] {
  const list = value ?? field.default;
  return Array.isArray(list)
    ? list.flatMap((item) => (typeof item === "string" || typeof item === "number" ? String(item) : []))
    : [];
}

export function choiceListControl(control: Control, choices: Choice[]): TemplateResult {
  const { form, path, field, id } = control;
  const chosen = textsOf(control);
  const checkbox = ({ value, label }: Choice): TemplateResult => {
    const toggled = choices
      .map((choice) => choice.value)
      .filter((other) => chosen.includes(other) !== (other === value));
    return html`<label class="tick"
      ><input
        type="checkbox"
        .checked=${live(chosen.includes(value))}
        @change=${() => form.set({ [path]: toggled })}
      />${label}</label
    >`;
  };
  return html`<div class="field" data-path=${path} role="group" aria-labelledby=${id}>
    <span id=${id}>${field.label}</span
    >${choices.map(checkbox)}${errorText(id, form.errors(path, true))}${noticeText(control, true)}
    <p class="help">${field.help}</p>
  </div>`;
}

/** Renders a list of names separated by semicolons or spaces. A name may contain a comma. */
export function wordListControl(control: Control): TemplateResult {
  const { form, path, field } = control;
  const onText = (text: string): void => {
    const words = text
      .split(text.includes(";") ? ";" : /,?\s+/)
      .map((word) => word.trim())
      .filter((word) => word !== "");
    form.set({ [path]: words.length > 0 || field.default ? words : undefined }, { typed: { text } });
  };
  return textBox(control, form.state.typed.get(path)?.text ?? textsOf(control).join("; "), onText);
}
