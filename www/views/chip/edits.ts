// A chip's edits: per-block overrides, stored separately so that the input files stay unchanged.
import type { BlockFindings } from "#wasm";
import { html, nothing, type TemplateResult } from "lit";
import type { Form } from "../../form/form";
import { errorText, noticeText } from "../../form/parts";
import type { Renderable } from "../../form/state";
import { countWithNoun, number } from "../../format";
import { withChanges, isDraft, listAt, type Draft } from "../../scenario/draft";

const MAX_LISTED = 30;

type BlockId = Pick<BlockFindings, "name" | "layer">;

const editsOf = (scenario: Draft): Draft[] =>
  listAt(scenario, "edits").map((edit) => (isDraft(edit) ? edit : {}));

function editIndex(edits: Draft[], { name, layer }: BlockId): number {
  return edits.findIndex((edit) => edit.block === name && (edit.layer ?? layer) === layer);
}

export function editOf(scenario: Draft, block: BlockId): Draft | undefined {
  const edits = editsOf(scenario);
  return edits[editIndex(edits, block)];
}

/** Returns the scenario changes that merge `fields` into a block's edit. An edit left empty is removed. */
export function withEdit(scenario: Draft, block: BlockId, fields: Draft): Draft {
  const edits = editsOf(scenario);
  const position = editIndex(edits, block);
  const edit = withChanges(edits[position] ?? {}, { block: block.name, layer: block.layer, ...fields });
  const replacement = (edit.watts ?? edit.passive) === undefined ? [] : [edit];
  const list = position < 0 ? [...edits, ...replacement] : edits.toSpliced(position, 1, ...replacement);
  return { edits: list.length > 0 ? list : undefined };
}

function describe({ watts, passive }: Draft): string {
  const power = typeof watts === "number" ? `${number(watts)} W` : "";
  return [power, passive === undefined ? "" : passive ? "passive" : "wears"].filter(Boolean).join(", ");
}

export function editList(form: Form): Renderable {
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
      ${edits.slice(0, MAX_LISTED).map(line)}
      ${errorText(list.id, form.errors("edits", true))}${noticeText(list, true)}
      <p class="help">${list.field.help}</p>
      ${
        edits.length > 1
          ? html`<button type="button" class="add" @click=${() => form.set({ edits: undefined })}>
              Remove all ${countWithNoun(edits.length, "edit")}
            </button>`
          : nothing
      }
    </div>`,
  );
}
