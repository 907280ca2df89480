// The report's notices, listed under the result. The form also shows each beside its field.
import type { Notice, NoticeCode } from "#wasm";
import { html, nothing, type TemplateResult } from "lit";
import type { Form } from "../form/form";
import type { Renderable } from "../form/state";
import { fieldAt } from "../scenario/fields";

/** Notices from plausibility checks: the result may be far off, however precisely it was computed. */
const PLAUSIBILITY_CODES: NoticeCode[] = [
  "doubtfulUnit",
  "placeholder",
  "wildSample",
  "neverHeats",
  "implausibleTemperature",
  "tooHot",
];

const isPlausibilityNotice = ({ code }: Notice): boolean => PLAUSIBILITY_CODES.includes(code);

function revealPlausibilityNotice({ target }: Event): void {
  const root = (target as Node).getRootNode() as ShadowRoot;
  const remark = root.querySelector<HTMLElement>(".remark.doubt");
  remark?.scrollIntoView({ block: "center" });
  remark?.focus({ preventScroll: true });
}

/** Renders a plausibility warning beside the headline, because the notices themselves may be out of view. */
export function plausibilityWarning(notices: Notice[]): Renderable {
  return notices.some(isPlausibilityNotice)
    ? html`<span class="warning">The input looks doubtful.</span>
        <button type="button" @click=${revealPlausibilityNotice}>See why</button>`
    : nothing;
}

export function noticeLine(notice: Notice, buttons: Renderable = nothing): TemplateResult {
  return html`<p class="remark warning ${isPlausibilityNotice(notice) ? "doubt" : ""}" tabindex="-1">
    ${notice.message} ${buttons}
  </p>`;
}

function revealField({ target }: Event, message: string): void {
  const root = (target as Node).getRootNode() as ShadowRoot;
  const inlineNotice = [...root.querySelectorAll(".caution")].find((found) => found.textContent === message);
  inlineNotice?.closest("details")?.setAttribute("open", "");
  inlineNotice?.scrollIntoView({ block: "center" });
  inlineNotice
    ?.closest(".field")
    ?.querySelector<HTMLElement>("input, select")
    ?.focus({ preventScroll: true });
}

/** Renders a notice with its button. Call it after rendering the fields, to know which notices they show. */
export function noticeWithAction(notice: Notice, form: Form): TemplateResult {
  const label = fieldAt(form.state.scenario, notice.path)?.label ?? notice.path;
  const reveal = html`<button
    type="button"
    aria-label="Show the field ${label}"
    @click=${(event: Event) => revealField(event, notice.message)}
  >
    Show the field
  </button>`;
  // The form often hides a field that does not apply, which leaves no other way to remove it.
  const remove = html`<button
    type="button"
    aria-label="Remove ${label}"
    @click=${() => form.set({ [notice.path]: undefined })}
  >
    Remove it
  </button>`;
  const isRemovable = notice.code === "unusedField" && form.has(notice.path);
  return noticeLine(notice, isRemovable ? remove : form.hasShown(notice) ? reveal : nothing);
}
