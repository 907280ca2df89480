// Form fields for a chip's tiles.
import { html, nothing, type TemplateResult } from "lit";
import type { Form } from "../../form/form";
import { errorText, noticeText } from "../../form/parts";
import type { Renderable } from "../../form/state";
import { listAt, type Draft } from "../../scenario/draft";
import { numberOrDefault } from "../../scenario/fields";

/** Returns the number of tiles in a synthetic chip: rows × columns. */
export const syntheticTiles = (scenario: Draft): number =>
  (numberOrDefault(scenario, "synthetic.rows") ?? 0) * (numberOrDefault(scenario, "synthetic.cols") ?? 0);

function tileList(form: Form, path: string): Renderable {
  const list = form.control(path);
  if (!list) return nothing;
  const tiles = listAt(form.state.scenario, path);
  const remove = (index: number): void =>
    form.set({ [tiles.length > 1 ? `${path}.${index}` : path]: undefined }, { path });
  const tile = (_: unknown, index: number): TemplateResult =>
    html`${form.field(`${path}.${index}`)}
      <button type="button" class="quiet" @click=${() => remove(index)}>Remove this tile</button>`;
  const add = (): void => form.set({ [path]: [...tiles, { name: `tile ${tiles.length}` }] });
  return html`<p class="help">${list.field.help}</p>
    ${errorText(list.id, form.errors(path))}${noticeText(list)}
    <div class="buttons">
      <button type="button" class="add" @click=${add}>
        ${tiles.length > 0 ? "Add a tile" : "List them by hand"}
      </button>
      ${tiles.length > 0 ? html`<button type="button" @click=${() => form.set({ [path]: undefined })}>Drop this list</button>` : nothing}
    </div>
    ${tiles.map(tile)}`;
}

export function tileFold(form: Form, path: string): TemplateResult {
  return form.collapsible("List of tiles", () => tileList(form, path), form.has(path));
}
