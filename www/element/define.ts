import { Calculator } from "./calculator";
import { defineOnce } from "../part-element";

export function defineCalculator(): void {
  defineOnce("corelife-calculator", Calculator);
}

declare global {
  interface HTMLElementTagNameMap {
    "corelife-calculator": Calculator;
  }
}
