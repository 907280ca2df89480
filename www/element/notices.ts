// The report's notices, under the answer. The form also shows each beside its field.
import type { Notice } from "#wasm";
import { html, nothing, type TemplateResult } from "lit";
import type { Form } from "../form/form";
import { fieldAt } from "../scenario/fields";

function revealField({ target }: Event, message: string): void {
  const root = (target as Node).getRootNode() as ShadowRoot;
  const beside = [...root.querySelectorAll(".caution")].find((found) => found.textContent === message);
  beside?.closest("details")?.setAttribute("open", "");
  beside?.scrollIntoView({ block: "center" });
  beside?.closest(".field")?.querySelector<HTMLElement>("input, select")?.focus({ preventScroll: true });
}

/** Call it after the form's fields, so that it knows which notices they have shown. */
export function noticeRemark(notice: Notice, form: Form): TemplateResult {
  const label = fieldAt(form.state.scenario, notice.path)?.label ?? notice.path;
  const reveal = html`<button
    type="button"
    aria-label="Show the field ${label}"
    @click=${(event: Event) => revealField(event, notice.message)}
  >
    Show the field
  </button>`;
  return html`<p class="remark warning">${notice.message} ${form.hasShown(notice) ? reveal : nothing}</p>`;
}
