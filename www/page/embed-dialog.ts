// The Embed dialog: an HTML snippet that embeds the current scenario in another page, with a preview.
import type { Choice } from "#wasm";
import { html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { property, query, state } from "lit/decorators.js";
import { segmentedControl } from "../form/choices";
import type { Message } from "../form/state";
import { inputOf } from "../form/parts";
import { withChanges, type Draft } from "../scenario/draft";
import { standaloneLabel } from "../scenario/fields";
import { toFragment } from "../scenario/link";
import { defineOnce, LightDomElement } from "../light-dom-element";
import type { Calculator } from "../element/calculator";
import { copy } from "../element/clipboard";
import { messageBar } from "../element/toolbar";
import styles from "./embed-dialog.css";

interface EmbedOptions {
  scenario: Draft;
  controls: Choice[];
  plots: Choice[];
}

const SNIPPET_FORMATS = [
  { value: "element", label: "Script and element" },
  { value: "iframe", label: "Iframe" },
];
const SIZES = [
  { value: "small", label: "Chosen parts" },
  { value: "whole", label: "Whole calculator" },
];

const THEMES = [
  { value: "", label: "The system's theme" },
  { value: "light", label: "Light" },
  { value: "dark", label: "Dark" },
];

const siteUrl = (name: string): string => new URL(name, location.href).href;

/** Escapes text for a single-quoted attribute, including "{{", "{%" and "{#", which site generators interpret. */
const escapeAttribute = (text: string): string =>
  text.replace(/[&'<>]|\{(?=[{%#])/g, (character) => `&#${character.charCodeAt(0)};`);

class EmbedDialog extends LightDomElement {
  @property({ attribute: false }) offer!: EmbedOptions;
  @state() private format = "element";
  @state() private theme = "";
  @state() private size = "small";
  @state() private chosen = { controls: [] as string[], plots: [] as string[] };
  /** The scenario's URL fragment, or null if the scenario is too large to embed. */
  @state() private fragment: string | null = "";
  @state() private message: Message | undefined;
  @state() private height = 0;
  @query("dialog") private dialog!: HTMLDialogElement;
  private scenario: Draft = {};

  protected override willUpdate(changed: PropertyValues): void {
    if (!changed.has("offer")) return;
    const first = (choices: Choice[], count: number): string[] =>
      choices.slice(0, count).map(({ value }) => value);
    const curve = this.offer.plots.filter(({ value }) => value === "reliability");
    this.chosen = {
      controls: first(this.offer.controls, 2),
      plots: first(curve.length > 0 ? curve : this.offer.plots, 1),
    };
    this.scenario = withChanges(this.offer.scenario, { description: undefined });
    void toFragment(this.scenario).then((fragment) => (this.fragment = fragment ?? null));
  }

  protected override updated(changed: PropertyValues): void {
    if (changed.has("offer")) this.dialog.showModal();
    requestAnimationFrame(() => (this.height = this.querySelector("corelife-calculator")?.offsetHeight ?? 0));
  }

  private get partAttributes(): { controls?: string; plots?: string } {
    const { controls, plots } = this.chosen;
    return this.size === "whole"
      ? {}
      : { controls: controls.join(" ") || "none", plots: plots.join(" ") || "none" };
  }

  private snippet(fragment: string): string {
    if (this.format === "iframe") {
      const query = new URLSearchParams({
        ...this.partAttributes,
        ...(this.theme ? { theme: this.theme } : {}),
      })
        .toString()
        .replaceAll("&", "&amp;");
      return `<iframe src="${siteUrl("embed.html")}${query ? `?${query}` : ""}${fragment}" title="Corelife" width="100%" height="${this.height + 4}" frameborder="0" loading="lazy"></iframe>`;
    }
    const attributes = Object.entries(this.partAttributes)
      .map(([name, value]) => ` ${name}="${value}"`)
      .join("");
    return `<script src="${siteUrl("corelife.js")}"></script>\n<corelife-calculator${attributes} scenario='${escapeAttribute(JSON.stringify(this.scenario))}'></corelife-calculator>`;
  }

  private checkboxGroup(key: "controls" | "plots", title: string): TemplateResult {
    const checkbox = ({ value, label }: Choice): TemplateResult => {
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
      ${this.offer[key].map(checkbox)}
    </fieldset>`;
  }

  private hostRequirements(): TemplateResult {
    const { origin, protocol } = location;
    const source = protocol === "file:" ? "'self'" : origin;
    return html`<h3>What the host page needs</h3>
      <ul class="note">
        ${protocol === "file:" ? html`<li>This page is on your disk. Put Corelife's files on a site, and change the snippet's address.</li>` : nothing}
        ${
          this.format === "iframe"
            ? html`<li>Your readers must be able to reach this address, or a copy of the whole site.</li>
                <li>Under a content security policy: <code>frame-src ${source}</code></li>`
            : html`<li>
                  Two files in one folder: <a href="corelife.js" download>corelife.js</a> and
                  <a href="corelife.wasm" download>corelife.wasm</a>. Copy them to your site and change the
                  address. To load them from here, this site must send
                  <code>Access-Control-Allow-Origin</code>.
                </li>
                <li>
                  Under a content security policy:
                  <code
                    >script-src ${source} 'wasm-unsafe-eval'; worker-src blob:; connect-src ${source}</code
                  >
                </li>`
        }
      </ul>`;
  }

  private contents(fragment: string): TemplateResult {
    const snippet = this.snippet(fragment);
    // The preview's events must not be mistaken for those of the page's calculator.
    const stopPropagation = (event: Event): void => event.stopPropagation();
    return html`<div class="controls">
        ${segmentedControl("What to show", SIZES, this.size, (size) => (this.size = size))}${segmentedControl("Form of the snippet", SNIPPET_FORMATS, this.format, (format) => (this.format = format))}
        ${this.format === "iframe" ? segmentedControl("Theme", THEMES, this.theme, (theme) => (this.theme = theme)) : nothing}
      </div>
      ${this.size === "small" ? html`${this.checkboxGroup("controls", "Controls")}${this.checkboxGroup("plots", "Plots")}` : nothing}
      <textarea rows="4" readonly aria-label="Snippet" .value=${snippet}></textarea>
      <div class="controls">
        <button
          type="button"
          class="play copy"
          @click=${() => void copy(Promise.resolve(snippet), "Snippet copied.").then((message) => (this.message = message))}
        >
          Copy
        </button>
      </div>
      ${this.hostRequirements()} ${messageBar(this.message, () => (this.message = undefined))}
      <corelife-calculator
        .scenario=${this.scenario}
        controls=${this.partAttributes.controls ?? nothing}
        plots=${this.partAttributes.plots ?? nothing}
        @change=${stopPropagation}
        @result=${stopPropagation}
      ></corelife-calculator>`;
  }

  protected override render(): TemplateResult {
    return html`<dialog aria-labelledby="embed-title" @close=${() => this.remove()}>
      <div class="toolbar">
        <h2 id="embed-title">Embed this scenario</h2>
        <button type="button" @click=${() => this.dialog.close()}>Close</button>
      </div>
      ${this.fragment === null ? html`<p>This scenario's files are too large to put in a page. Save it as a file, and offer that instead.</p>` : this.contents(this.fragment)}
    </dialog>`;
  }
}

defineOnce("corelife-embed-dialog", EmbedDialog);

const sheet = new CSSStyleSheet();
sheet.replaceSync(styles);

/** Expands the experiments section, whose cards are rendered only when it is open. */
async function expandExperiments(root: ShadowRoot): Promise<void> {
  const collapsed = root.querySelector<HTMLDetailsElement>("corelife-experiments > details:not([open])");
  if (!collapsed) return;
  collapsed.open = true;
  await new Promise((resolve) =>
    collapsed.addEventListener("toggle", () => setTimeout(resolve), { once: true }),
  );
}

/** Opens the Embed dialog, offering the controls and plots that the page currently shows. */
export async function openEmbedDialog({
  workspace: { editor },
  shadowRoot: root,
}: Calculator): Promise<void> {
  if (!editor || !root) return;
  await expandExperiments(root);
  const all = (selector: string): HTMLElement[] => [...root.querySelectorAll<HTMLElement>(selector)];
  const controls = all(":is(.inputs, .editor) :is([id].number, select[id], [id][type=checkbox])")
    .filter((input) => !input.closest("details:not([open])"))
    .map(({ id }) => id.replaceAll("-", "."))
    .map((value) => ({ value, label: standaloneLabel(editor.scenario, value) ?? value }));
  const plots = all("[data-plot]").map((card) => ({
    value: card.dataset.plot ?? "",
    label: card.querySelector("h2")?.textContent ?? "",
  }));
  const offer: EmbedOptions = { scenario: editor.seeded, controls, plots };
  if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets.push(sheet);
  root
    .querySelector(".calculator")
    ?.append(Object.assign(document.createElement("corelife-embed-dialog"), { offer }));
}
