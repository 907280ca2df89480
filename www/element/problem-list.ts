// Lists the validation problems that no field on the page shows.
import type { Problem } from "#wasm";
import { html, nothing, type TemplateResult } from "lit";
import type { Renderable } from "../form/state";
import { valueAt, type Draft } from "../scenario/draft";

export function problemList(
  problems: Problem[],
  scenario: Draft,
  apply: (changes: Draft) => void,
): Renderable {
  const item = ({ path, message }: Problem): TemplateResult => {
    const removable = !["", "version", "model"].includes(path) && valueAt(scenario, path) !== undefined;
    return html`<li>
      ${path ? html`<code>${path}</code>: ` : nothing}${message}
      ${removable ? html`<button type="button" aria-label="Remove ${path}" @click=${() => apply({ [path]: undefined })}>Remove</button>` : nothing}
    </li>`;
  };
  return problems.length > 0
    ? html`<div class="notice bad" role="alert">
        <ul>
          ${problems.map(item)}
        </ul>
      </div>`
    : nothing;
}
