// The pieces that every control shares.
import { html, nothing, type TemplateResult } from "lit";
import type { DirectiveResult } from "lit/directive.js";
import { ref } from "lit/directives/ref.js";
import type { Control } from "./control";
import type { Renderable } from "./state";

export const inputOf = (event: Event): HTMLInputElement => event.currentTarget as HTMLInputElement;

/** Opens a <details> if `open`, but never closes one, which could hide the field being edited. */
export function expandIf(open: boolean): DirectiveResult {
  return ref(open ? (element) => element?.setAttribute("open", "") : undefined);
}

export function label({ field, id }: Control): TemplateResult {
  const [symbol, subscript] = field.symbol.split("_");
  const variable = html`,&nbsp;<var>${symbol}${subscript ? html`<sub>${subscript}</sub>` : nothing}</var>`;
  return html`<label for=${id}>${field.label}${symbol ? variable : nothing}</label>`;
}

export function errorText(id: string, errors: string[], actions: Renderable = nothing): Renderable {
  return errors.length > 0
    ? html`<div class="error" id="${id}-error" role="alert">${errors.join(" ")} ${actions}</div>`
    : nothing;
}

/** Renders a field's notices, including those of nested fields with `within`. */
export function noticeText({ form, path }: Control, within = false): TemplateResult {
  return html`${form.notices(path, within).map((message) => html`<p class="caution">${message}</p>`)}`;
}

export const describedBy = (id: string, errors: string[]): string =>
  errors.length > 0 ? `${id}-error ${id}-help` : `${id}-help`;

/** Renders a label and its input on one line, followed by `below`, the errors, any notices and the help text. */
export function row(
  control: Control,
  input: TemplateResult,
  errors: Renderable,
  below: Renderable = nothing,
): TemplateResult {
  return html`<div class="field" data-path=${control.path}>
    <div class="line">${label(control)}${input}</div>
    ${below}${errors}${noticeText(control, control.field.kind.type === "list")}
    <p class="help" id="${control.id}-help">${control.field.help}</p>
  </div>`;
}
