// The editor for one block, shown under the map or table in which the block was selected.
import type { BlockFindings } from "#wasm";
import { html, nothing, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { keyed } from "lit/directives/keyed.js";
import { live } from "lit/directives/live.js";
import type { ReportOf } from "../../engine/types";
import { fieldText } from "../../form/parse-number";
import { errorText, inputOf } from "../../form/parts";
import { parseQuantity } from "../../form/quantity";
import type { Renderable } from "../../form/state";
import { percent } from "../../format";
import { defineOnce, LightDomElement } from "../../light-dom-element";
import type { Draft } from "../../scenario/draft";
import { fieldAt } from "../../scenario/fields";
import { degrees } from "../../units";
import type { CardContext } from "../view";
import { editOf, withEdit } from "./edits";
import { blockLabel } from "./layers";

type Context = CardContext<ReportOf<"chip">>;

const rounded = (watts: number): number => Number(watts.toPrecision(4));

class BlockEditor extends LightDomElement {
  @property({ attribute: false }) context!: Context;
  @property({ attribute: false }) block!: BlockFindings;
  @property({ attribute: false }) close!: () => void;
  /** The user's input, shown until the editor loses focus and the result is final. */
  @state() private typed: { text: string; watts?: number; error?: string } | undefined;
  /** The slider's maximum, stored so that it does not change during a drag. */
  private sliderMax: number | undefined;

  private edit(fields: Draft): void {
    this.context.apply((latest) => withEdit(latest, this.block, fields));
  }

  private readonly onText = (event: Event): void => {
    const field = fieldAt(this.context.scenario, "edits.0.watts");
    if (!field) return;
    const { value, typed } = parseQuantity(field, "", inputOf(event).value);
    const watts = typeof value === "number" ? value : undefined;
    const error =
      typed.parseError ?? (value !== undefined && !((watts ?? -1) >= 0) ? "Give 0 W or more." : undefined);
    this.typed = { text: typed.text, watts, error };
    this.sliderMax = Math.max(this.sliderMax ?? 0, watts ?? 0);
    if (!error) this.edit({ watts });
  };

  private readonly onSlide = (event: Event): void => {
    const watts = rounded(inputOf(event).valueAsNumber);
    this.typed = { text: fieldText(watts), watts };
    this.edit({ watts });
  };

  private readonly reset = (): void => {
    this.typed = undefined;
    this.edit({ watts: undefined, passive: undefined });
  };

  protected override willUpdate(): void {
    const { typed, block } = this;
    const isInUse = this.querySelector("input:focus") !== null || typed?.error !== undefined;
    if (!isInUse && this.context.settled && typed?.watts !== block.givenWatts) this.typed = undefined;
  }

  protected override firstUpdated(): void {
    this.querySelector("input")?.focus({ preventScroll: true });
    this.scrollIntoView({ block: "nearest" });
  }

  private powerFields(watts: number): TemplateResult {
    this.sliderMax ??= 2 * rounded(watts) || 5;
    return html`<label>
        Power
        <input
          type="text"
          class="number"
          aria-invalid=${this.typed?.error !== undefined}
          .value=${live(this.typed?.text ?? fieldText(rounded(watts)))}
          @input=${this.onText}
        />
        W
      </label>
      <input
        type="range"
        aria-label="Power, slider"
        max=${this.sliderMax}
        step=${this.sliderMax / 100}
        .value=${live(String(this.typed?.watts ?? watts))}
        @input=${this.onSlide}
      />`;
  }

  protected override render(): TemplateResult {
    const { block, typed } = this;
    const { givenWatts, kelvin, failureShare, passive } = block;
    const edit = editOf(this.context.scenario, block);
    const togglePassive = (event: Event): void =>
      this.edit({ passive: edit?.passive === undefined ? inputOf(event).checked : undefined });
    return html`<div
      role="group"
      aria-label="Edit ${blockLabel(block)}"
      @keydown=${({ key }: KeyboardEvent) => key === "Escape" && this.close()}
    >
      <div class="line">
        <span class="file"
          ><b>${blockLabel(block)}</b>
          <small>${degrees(kelvin)}, ${percent(failureShare)} of first failures</small></span
        >
        <button type="button" class="quiet" ?disabled=${!edit} @click=${this.reset}>Reset</button>
        <button type="button" class="quiet" @click=${this.close}>Close</button>
      </div>
      <div class="controls">
        ${givenWatts === undefined ? nothing : this.powerFields(givenWatts)}
        <label
          ><input type="checkbox" .checked=${passive} @change=${togglePassive} /> Passive: it does not
          wear</label
        >
      </div>
      ${errorText("block", typed?.error ? [typed.error] : [])}
    </div>`;
  }
}

defineOnce("corelife-block-editor", BlockEditor);

/** Renders the editor for block `selected`, identified by name and layer so that the selection survives a new report. */
export function blockEditor(context: Context, selected: string | undefined, close: () => void): Renderable {
  const block = context.report.blocks.find((block) => blockLabel(block) === selected);
  const editor = html`<corelife-block-editor
    .context=${context}
    .block=${block}
    .close=${close}
  ></corelife-block-editor>`;
  return block ? html`${keyed(selected, editor)}` : nothing;
}
