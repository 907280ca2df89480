// The whole calculator over someone else's page, which needs no file but the widget's two.
import { html, LitElement, nothing, unsafeCSS, type TemplateResult } from "lit";
import { query, state } from "lit/decorators.js";
import { guard } from "lit/directives/guard.js";
import type { ModelName } from "../engine/types";
import { defineOnce } from "../part-element";
import type { Draft } from "../scenario/draft";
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

class Overlay extends LitElement {
  static override styles = [baseStyles, overlayStyles].map(unsafeCSS);

  /** Or why a link could not be read. */
  linked: Linked | string = "";
  @state() private model: unknown;
  @query("corelife-calculator") private calculator?: Inner | null;
  @query("dialog") private dialog!: HTMLDialogElement;
  private readonly theme = new Theme(this);

  protected override firstUpdated(): void {
    // The host's own listeners are for its widgets and its keys.
    for (const type of ["change", "result", "keydown"])
      this.addEventListener(type, (event) => event.stopPropagation());
    this.dialog.showModal();
  }

  protected override render(): TemplateResult {
    const { linked } = this;
    const shown = this.model ?? (typeof linked === "string" ? "" : linked.scenario.model);
    const tab = ([model, { label }]: [string, { label: string }]): TemplateResult => {
      const choose = (): void => {
        this.model = model;
        if (this.calculator)
          Object.assign(this.calculator, {
            designs: undefined,
            scenario: { ...this.calculator.workspace.latestOf(model as ModelName) },
          });
      };
      return html`<button type="button" aria-pressed=${model === shown} @click=${choose}>${label}</button>`;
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
        <div class="buttons">${typeof linked === "string" ? linked : Object.entries(TABS).map(tab)}</div>
        <button type="button" autofocus @click=${() => this.dialog.close()}>Close</button>
      </div>
      ${
        typeof linked === "string"
          ? nothing
          : html`<corelife-calculator
              page
              .scenario=${guard([], () => linked.scenario)}
              .designs=${guard([], () => linked.designs)}
              @change=${follow}
            ></corelife-calculator>`
      }
    </dialog>`;
  }
}

defineOnce("corelife-overlay", Overlay);

export function openOverHost(linked: Linked | string): void {
  document.querySelector("corelife-overlay")?.remove();
  document.body.append(Object.assign(document.createElement("corelife-overlay"), { linked }));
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
