import { LitElement } from "lit";

/** Base class of elements inside the calculator. They have no shadow root of their own, so they share its styles. */
export class LightDomElement extends LitElement {
  protected override createRenderRoot(): HTMLElement {
    return this;
  }
}

/** Defines a custom element unless it exists already: documentation sites may run the script more than once. */
export function defineOnce(name: string, element: CustomElementConstructor): void {
  if (!customElements.get(name)) customElements.define(name, element);
}
