// The snippet that puts the present scenario in another page, with a preview.
import type { Choice } from "#wasm";
import { html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { property, query, state } from "lit/decorators.js";
import { switcher } from "../form/choices";
import type { Message } from "../form/state";
import { inputOf } from "../form/parts";
import { edited, type Draft } from "../scenario/draft";
import { siteFile, toFragment } from "../scenario/link";
import { defineOnce, PartElement } from "../part-element";
import { copy, messageBar } from "./toolbar";

export interface Offer {
  scenario: Draft;
  controls: Choice[];
  plots: Choice[];
}

const FORMS = [
  { value: "element", label: "Script and element" },
  { value: "iframe", label: "Iframe" },
];
const SIZES = [
  { value: "small", label: "Chosen parts" },
  { value: "whole", label: "Whole calculator" },
];

/** Braces are left alone, but never doubled: several site generators would take "{{" for their own. */
const forAttribute = (text: string): string =>
  text.replace(/[&'<>]|\{(?=[{%#])/g, (character) => `&#${character.charCodeAt(0)};`);

class EmbedDialog extends PartElement {
  @property({ attribute: false }) offer!: Offer;
  @state() private form = "element";
  @state() private size = "small";
  @state() private chosen = { controls: [] as string[], plots: [] as string[] };
  /** Null if the scenario is too large for a page to carry. */
  @state() private fragment: string | null = "";
  @state() private message: Message | undefined;
  @state() private height = 0;
  @query("dialog") private dialog!: HTMLDialogElement;
  private scenario: Draft = {};

  protected override willUpdate(changed: PropertyValues): void {
    if (!changed.has("offer")) return;
    const first = (choices: Choice[], count: number): string[] =>
      choices.slice(0, count).map(({ value }) => value);
    this.chosen = { controls: first(this.offer.controls, 2), plots: first(this.offer.plots, 1) };
    this.scenario = edited(this.offer.scenario, { description: undefined });
    void toFragment(this.scenario).then((fragment) => (this.fragment = fragment ?? null));
  }

  protected override updated(changed: PropertyValues): void {
    if (changed.has("offer")) this.dialog.showModal();
    requestAnimationFrame(() => (this.height = this.querySelector("corelife-calculator")?.offsetHeight ?? 0));
  }

  private get parts(): { controls?: string; plots?: string } {
    const { controls, plots } = this.chosen;
    return this.size === "whole"
      ? {}
      : { controls: controls.join(" ") || "none", plots: plots.join(" ") || "none" };
  }

  private snippet(fragment: string): string {
    if (this.form === "iframe") {
      const query = new URLSearchParams(this.parts).toString().replaceAll("&", "&amp;");
      return `<iframe src="${siteFile("embed.html")}${query ? `?${query}` : ""}${fragment}" title="Corelife" width="100%" height="${this.height + 4}" frameborder="0" loading="lazy"></iframe>`;
    }
    const attributes = Object.entries(this.parts)
      .map(([name, value]) => ` ${name}="${value}"`)
      .join("");
    return `<script src="${siteFile("corelife.js")}"></script>\n<corelife-calculator${attributes} scenario='${forAttribute(JSON.stringify(this.scenario))}'></corelife-calculator>`;
  }

  private ticks(key: "controls" | "plots", title: string): TemplateResult {
    const tick = ({ value, label }: Choice): TemplateResult => {
      const toggle = (event: Event): void => {
        this.chosen = {
          ...this.chosen,
          [key]: inputOf(event).checked
            ? [...this.chosen[key], value]
            : this.chosen[key].filter((other) => other !== value),
        };
      };
      return html`<label class="tick"
        ><input
          type="checkbox"
          .checked=${this.chosen[key].includes(value)}
          @change=${toggle}
        />${label}</label
      >`;
    };
    return html`<fieldset class="ticks">
      <legend>${title}</legend>
      ${this.offer[key].map(tick)}
    </fieldset>`;
  }

  private contents(fragment: string): TemplateResult {
    const snippet = this.snippet(fragment);
    // The preview's events are not the page's own calculator's.
    const contain = (event: Event): void => event.stopPropagation();
    return html`<div class="controls">
        ${switcher("What to show", SIZES, this.size, (size) => (this.size = size))}${switcher("Form of the snippet", FORMS, this.form, (form) => (this.form = form))}
      </div>
      ${this.size === "small" ? html`${this.ticks("controls", "Controls")}${this.ticks("plots", "Plots")}` : nothing}
      <textarea rows="4" readonly aria-label="Snippet" .value=${snippet}></textarea>
      <div class="controls">
        <button
          type="button"
          class="play copy"
          @click=${() => void copy(snippet, "Snippet copied.").then((message) => (this.message = message))}
        >
          Copy
        </button>
        <span class="note"
          >The snippet loads Corelife from where this page did, so that address must be one that your readers
          can reach.</span
        >
      </div>
      ${messageBar(this.message, () => (this.message = undefined))}
      <corelife-calculator
        .scenario=${this.scenario}
        controls=${this.parts.controls ?? nothing}
        plots=${this.parts.plots ?? nothing}
        @change=${contain}
        @result=${contain}
      ></corelife-calculator>`;
  }

  protected override render(): TemplateResult {
    return html`<dialog aria-labelledby="embed-title" @close=${() => this.dispatchEvent(new Event("closed"))}>
      <div class="toolbar">
        <h2 id="embed-title">Embed this scenario</h2>
        <button type="button" @click=${() => this.dialog.close()}>Close</button>
      </div>
      ${this.fragment === null ? html`<p>This scenario's files are too large to put in a page. Save it as a file, and offer that instead.</p>` : this.contents(this.fragment)}
    </dialog>`;
  }
}

defineOnce("corelife-embed-dialog", EmbedDialog);
