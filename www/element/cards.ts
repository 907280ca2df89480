import { html, nothing, type TemplateResult } from "lit";
import type { Part } from "../form/state";
import { usualCards, type CardContext, type View } from "../views/view";

/** The view's cards, or only those named. */
export function cards(view: View, context: CardContext, names = usualCards(view)): TemplateResult {
  const card = (name: string): Part => {
    const found = view.cards.find((candidate) => candidate.name === name);
    if (!found)
      return html`<p class="error">
        The plots attribute names “${name}”. This model's are
        ${view.cards.map((known) => known.name).join(", ")}.
      </p>`;
    const contents = found.render(context);
    const wide = found.wide === true || names.length === 1;
    return contents === nothing
      ? nothing
      : html`<div class=${wide ? "wide" : ""} data-plot=${name} .style=${`--height: ${found.height ?? 1}`}>
          ${contents}
        </div>`;
  };
  return html`${names.map(card)}`;
}

export function methodPanel({ method }: View): TemplateResult {
  return html`<details class="method card">
    <summary>How this is computed</summary>
    <p>${method.steps}</p>
    <p><b>It assumes:</b></p>
    <ul>
      ${method.assumptions.map((assumption) => html`<li>${assumption}</li>`)}
    </ul>
    <p><b>Source.</b> ${method.source}</p>
  </details>`;
}
