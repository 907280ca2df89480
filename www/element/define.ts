import { Calculator } from "./calculator";
import { defineOnce } from "../light-dom-element";

export function defineCalculator(): void {
  defineOnce("corelife-calculator", Calculator);
}

declare global {
  interface HTMLElementTagNameMap {
    "corelife-calculator": Calculator;
  }
}
