// The full calculator in a modal dialog over a host page. It needs only the widget's two files.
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

/** The part of `Calculator` used here. Importing the class would create an import cycle. */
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

  /** The scenario and designs that were last opened. */
  @state() private linked: Linked | undefined;
  /** Error message for a link that could not be read. */
  @state() private fault = "";
  @state() private model: unknown;
  @query("corelife-calculator") private calculator?: Inner | null;
  @query("dialog") private dialog!: HTMLDialogElement;
  private readonly theme = new Theme(this);

  protected override firstUpdated(): void {
    // The host page's listeners are meant for its own widgets and shortcuts.
    for (const type of ["change", "result", "keydown"])
      this.addEventListener(type, (event) => event.stopPropagation());
  }

  /** Opens the dialog, keeping its state if the scenario is unchanged. A string is shown as an error message. */
  async open(given: Linked | string): Promise<void> {
    this.fault = typeof given === "string" ? given : "";
    const isNew = typeof given !== "string" && !areAlike(partsOf(given), this.linked && partsOf(this.linked));
    if (isNew) [this.linked, this.model] = [given, given.scenario.model];
    if (!this.isConnected) document.body.append(this);
    await this.updateComplete;
    // A host that replaced its page may have detached the open dialog, which leaves it open but not modal.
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

/** Kept after closing, so that an accidental Escape loses no work. */
let overlay: Overlay | undefined;

export function openOverHost(linked: Linked | string): void {
  overlay ??= document.createElement("corelife-overlay");
  void overlay.open(linked);
}

/** Opens the overlay whenever the host page's URL fragment holds a link copied from an embedded calculator. */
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
