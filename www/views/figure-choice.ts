// One card with several figures to switch between.
import { html, nothing, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { defineOnce, LightDomElement } from "../light-dom-element";
import { segmentedControl } from "../form/choices";
import type { Renderable } from "../form/state";
import type { Figure } from "../plots/figure";
import { figureCard } from "../plots/figure-element";

type Figures = Record<string, () => Figure>;

class FigureChoice extends LightDomElement {
  @property({ attribute: false }) figures: Figures = {};
  @property({ type: Boolean }) dark = false;
  @state() private chosen = "";

  protected override render(): Renderable {
    const names = Object.keys(this.figures);
    const chosen = names.includes(this.chosen) ? this.chosen : (names[0] ?? "");
    const figure = this.figures[chosen]?.();
    const choices = names.map((name) => ({ value: name, label: name }));
    return figure
      ? figureCard(
          figure,
          this.dark,
          names.length > 1
            ? segmentedControl("Show", choices, chosen, (name) => (this.chosen = name))
            : nothing,
        )
      : nothing;
  }
}

defineOnce("corelife-figure-choice", FigureChoice);

/** Renders a card that switches between `figures`, which are keyed by their button labels. */
export function figureChoice(figures: Figures, dark: boolean): TemplateResult {
  return html`<corelife-figure-choice .figures=${figures} .dark=${dark}></corelife-figure-choice>`;
}
