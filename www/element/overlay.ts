// The full calculator in a modal dialog over a host page. It needs only the widget's two files.
import { html, LitElement, nothing, unsafeCSS, type TemplateResult } from "lit";
import { query, state } from "lit/decorators.js";
import { guard } from "lit/directives/guard.js";
import type { ModelName } from "../engine/types";
import { defineOnce } from "../light-dom-element";
import { deepEqual, type Draft } from "../scenario/draft";
import { OVERLAY_PREFIX, readFragment, type Design, type LinkState } from "../scenario/link";
import { TABS } from "../views/tabs";
import baseStyles from "./styles/base.css";
import overlayStyles from "./styles/overlay.css";
import { Theme } from "./theme";

/** The part of `Calculator` used here. Importing the class would create an import cycle. */
interface InnerCalculator extends HTMLElement {
  workspace: { latestOf: (model: ModelName) => Draft };
  scenario: Draft;
  designs: Design[] | undefined;
}

const scenariosOf = ({ scenario, designs }: LinkState): Draft[] => [
  scenario,
  ...designs.map((design) => design.scenario),
];

class Overlay extends LitElement {
  static override styles = [baseStyles, overlayStyles].map(unsafeCSS);

  /** The scenario and designs that were last opened. */
  @state() private linkState: LinkState | undefined;
  /** Error message for a link that could not be read. */
  @state() private error = "";
  @state() private model: unknown;
  @query("corelife-calculator") private calculator?: InnerCalculator | null;
  @query("dialog") private dialog!: HTMLDialogElement;
  private readonly theme = new Theme(this);

  protected override firstUpdated(): void {
    // The host page's listeners are meant for its own widgets and shortcuts.
    for (const type of ["change", "result", "keydown"])
      this.addEventListener(type, (event) => event.stopPropagation());
  }

  /** Opens the dialog, keeping its state if the scenario is unchanged. A string is shown as an error message. */
  async open(content: LinkState | string): Promise<void> {
    this.error = typeof content === "string" ? content : "";
    const isNew =
      typeof content !== "string" &&
      !deepEqual(scenariosOf(content), this.linkState && scenariosOf(this.linkState));
    if (isNew) [this.linkState, this.model] = [content, content.scenario.model];
    if (!this.isConnected) document.body.append(this);
    await this.updateComplete;
    // A host that replaced its page may have detached the open dialog, which leaves it open but not modal.
    if (!this.dialog.matches(":modal")) this.dialog.removeAttribute("open");
    if (!this.dialog.open) this.dialog.showModal();
  }

  protected override render(): TemplateResult {
    const { linkState } = this;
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
        <div class="buttons">${this.error || Object.entries(TABS).map(tab)}</div>
        <button type="button" autofocus @click=${() => this.dialog.close()}>Close</button>
      </div>
      <div ?hidden=${this.error !== ""}>
        ${linkState ? html`<corelife-calculator page .designs=${guard([linkState], () => (linkState.designs.length > 0 ? linkState.designs : undefined))} .scenario=${guard([linkState], () => ({ ...linkState.scenario }))} @change=${follow}></corelife-calculator>` : nothing}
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

export function openOverlay(linkState: LinkState | string): void {
  overlay ??= document.createElement("corelife-overlay");
  void overlay.open(linkState);
}

/** Opens the overlay whenever the host page's URL fragment holds a link copied from an embedded calculator. */
export function watchOverlayLinks(): void {
  const follow = (): void => {
    if (location.hash.startsWith(OVERLAY_PREFIX))
      readFragment(`#${location.hash.slice(OVERLAY_PREFIX.length)}`).then(openOverlay, (error: unknown) =>
        openOverlay((error as Error).message),
      );
  };
  addEventListener("hashchange", follow);
  if (document.readyState === "loading") addEventListener("DOMContentLoaded", follow);
  else follow();
}
