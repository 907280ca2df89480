import { LitElement } from "lit";

/** An element inside the calculator. It renders into the calculator's shadow root, and so shares its styles. */
export class PartElement extends LitElement {
  protected override createRenderRoot(): HTMLElement {
    return this;
  }
}

/** Documentation sites may run the script more than once. */
export function defineOnce(name: string, element: CustomElementConstructor): void {
  if (!customElements.get(name)) customElements.define(name, element);
}
