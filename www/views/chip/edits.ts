// A chip's edits: per-block overrides, stored separately so that the input files stay unchanged.
import type { BlockFindings } from "#wasm";
import { html, nothing, type TemplateResult } from "lit";
import type { Form } from "../../form/form";
import { errorText, noticeText } from "../../form/parts";
import type { Part } from "../../form/state";
import { counted, number } from "../../format";
import { edited, isDraft, listAt, type Draft } from "../../scenario/draft";

const MOST_LISTED = 30;

type Named = Pick<BlockFindings, "name" | "layer">;

const editsOf = (scenario: Draft): Draft[] =>
  listAt(scenario, "edits").map((edit) => (isDraft(edit) ? edit : {}));

function placeOf(edits: Draft[], { name, layer }: Named): number {
  return edits.findIndex((edit) => edit.block === name && (edit.layer ?? layer) === layer);
}

export function editOf(scenario: Draft, block: Named): Draft | undefined {
  const edits = editsOf(scenario);
  return edits[placeOf(edits, block)];
}

/** Returns the scenario changes that merge `fields` into a block's edit. An edit left empty is removed. */
export function withEdit(scenario: Draft, block: Named, fields: Draft): Draft {
  const edits = editsOf(scenario);
  const place = placeOf(edits, block);
  const edit = edited(edits[place] ?? {}, { block: block.name, layer: block.layer, ...fields });
  const kept = (edit.watts ?? edit.passive) === undefined ? [] : [edit];
  const list = place < 0 ? [...edits, ...kept] : edits.toSpliced(place, 1, ...kept);
  return { edits: list.length > 0 ? list : undefined };
}

function describe({ watts, passive }: Draft): string {
  const power = typeof watts === "number" ? `${number(watts)} W` : "";
  return [power, passive === undefined ? "" : passive ? "passive" : "wears"].filter(Boolean).join(", ");
}

export function editList(form: Form): Part {
  const [list, edits] = [form.control("edits"), editsOf(form.state.scenario)];
  if (!list || !form.has("edits")) return nothing;
  const line = (edit: Draft, index: number): TemplateResult => {
    const name = typeof edit.block === "string" ? edit.block : "";
    const remove = (): void => form.set({ [edits.length > 1 ? `edits.${index}` : "edits"]: undefined });
    return html`<div class="line">
      <span class="file">${name}<small>${describe(edit)}</small></span>
      <button type="button" class="quiet" aria-label="Remove the edit of ${name}" @click=${remove}>
        Remove
      </button>
    </div>`;
  };
  return form.section(
    "Edits",
    html`<div class="field" data-path="edits">
      ${edits.slice(0, MOST_LISTED).map(line)}
      ${errorText(list.id, form.errors("edits", true))}${noticeText(list, true)}
      <p class="help">${list.field.help}</p>
      ${
        edits.length > 1
          ? html`<button type="button" class="add" @click=${() => form.set({ edits: undefined })}>
              Remove all ${counted(edits.length, "edit")}
            </button>`
          : nothing
      }
    </div>`,
  );
}
