// The whole calculator over someone else's page, which needs no file but the widget's two.
import { html, LitElement, nothing, unsafeCSS, type TemplateResult } from "lit";
import { query, state } from "lit/decorators.js";
import { guard } from "lit/directives/guard.js";
import type { ModelName } from "../engine/types";
import { defineOnce } from "../part-element";
import { areAlike, type Draft } from "../scenario/draft";
import { GUEST_PREFIX, readFragment, type Design, type Linked } from "../scenario/link";
import { TABS } from "../views/tabs";
import baseStyles from "./styles/base.css";
import overlayStyles from "./styles/overlay.css";
import { Theme } from "./theme";

/** As much of the calculator as this needs, which imports it. */
interface Inner extends HTMLElement {
  workspace: { latestOf: (model: ModelName) => Draft };
  scenario: Draft;
  designs: Design[] | undefined;
}

const partsOf = ({ scenario, designs }: Linked): Draft[] => [
  scenario,
  ...designs.map((design) => design.scenario),
];

class Overlay extends LitElement {
  static override styles = [baseStyles, overlayStyles].map(unsafeCSS);

  /** What it was last opened on. */
  @state() private linked: Linked | undefined;
  /** Why a link could not be read. */
  @state() private fault = "";
  @state() private model: unknown;
  @query("corelife-calculator") private calculator?: Inner | null;
  @query("dialog") private dialog!: HTMLDialogElement;
  private readonly theme = new Theme(this);

  protected override firstUpdated(): void {
    // The host's own listeners are for its widgets and its keys.
    for (const type of ["change", "result", "keydown"])
      this.addEventListener(type, (event) => event.stopPropagation());
  }

  /** Opened again on the same scenario, it is as it was left. Text says why there is no scenario. */
  async open(given: Linked | string): Promise<void> {
    this.fault = typeof given === "string" ? given : "";
    const isNew = typeof given !== "string" && !areAlike(partsOf(given), this.linked && partsOf(this.linked));
    if (isNew) [this.linked, this.model] = [given, given.scenario.model];
    if (!this.isConnected) document.body.append(this);
    await this.updateComplete;
    // A host that replaced its page may have taken it out while it was open.
    if (!this.dialog.matches(":modal")) this.dialog.removeAttribute("open");
    if (!this.dialog.open) this.dialog.showModal();
  }

  protected override render(): TemplateResult {
    const { linked } = this;
    const tab = ([model, { label }]: [string, { label: string }]): TemplateResult => {
      const choose = (): void => {
        this.model = model;
        if (this.calculator)
          Object.assign(this.calculator, {
            designs: undefined,
            scenario: { ...this.calculator.workspace.latestOf(model as ModelName) },
          });
      };
      return html`<button type="button" aria-pressed=${model === this.model} @click=${choose}>
        ${label}
      </button>`;
    };
    const follow = ({ detail }: CustomEvent<Draft>): void => {
      this.model = detail.model;
    };
    return html`<dialog
      class="calculator ${this.theme.dark ? "dark" : ""}"
      aria-label="Corelife"
      @close=${() => this.remove()}
    >
      <div class="toolbar">
        <div class="buttons">${this.fault || Object.entries(TABS).map(tab)}</div>
        <button type="button" autofocus @click=${() => this.dialog.close()}>Close</button>
      </div>
      <div ?hidden=${this.fault !== ""}>
        ${linked ? html`<corelife-calculator page .designs=${guard([linked], () => (linked.designs.length > 0 ? linked.designs : undefined))} .scenario=${guard([linked], () => ({ ...linked.scenario }))} @change=${follow}></corelife-calculator>` : nothing}
      </div>
    </dialog>`;
  }
}

defineOnce("corelife-overlay", Overlay);

declare global {
  interface HTMLElementTagNameMap {
    "corelife-overlay": Overlay;
  }
}

/** It outlives being closed, so that a stray Escape loses nothing. */
let overlay: Overlay | undefined;

export function openOverHost(linked: Linked | string): void {
  overlay ??= document.createElement("corelife-overlay");
  void overlay.open(linked);
}

/** A link that was copied in someone else's page leads back to that page, and opens there. */
export function followGuestLinks(): void {
  const follow = (): void => {
    if (location.hash.startsWith(GUEST_PREFIX))
      readFragment(`#${location.hash.slice(GUEST_PREFIX.length)}`).then(openOverHost, (error: unknown) =>
        openOverHost((error as Error).message),
      );
  };
  addEventListener("hashchange", follow);
  if (document.readyState === "loading") addEventListener("DOMContentLoaded", follow);
  else follow();
}
