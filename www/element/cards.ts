import { html, nothing, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import type { Part } from "../form/state";
import { defineOnce, PartElement } from "../part-element";
import type { Card, CardContext, View } from "../views/view";

/** The number of leading cards: the picture of the model and its lifetime plot. */
const LEADING = 2;

function framed(card: Card, context: CardContext, isAlone = false): Part {
  const contents = card.render(context);
  return contents === nothing
    ? nothing
    : html`<div
        class=${card.wide === true || isAlone ? "wide" : ""}
        data-plot=${card.name}
        .style=${`--height: ${card.height ?? 1}`}
      >
        ${contents}
      </div>`;
}

/** Renders the cards listed in the `plots` attribute. */
export function namedCards(view: View, context: CardContext, names: string[]): TemplateResult {
  const card = (name: string): Part => {
    const found = view.cards.find((candidate) => candidate.name === name);
    return found
      ? framed(found, context, names.length === 1)
      : html`<p class="error">
          The plots attribute names “${name}”. This model's are
          ${view.cards.map((known) => known.name).join(", ")}.
        </p>`;
  };
  return html`${names.map(card)}`;
}

export const leadingCards = (view: View, context: CardContext): Part[] =>
  view.cards.slice(0, LEADING).map((card) => framed(card, context));

/** A collapsed section of experiment cards, which are computed only once it is expanded. */
class Experiments extends PartElement {
  @property({ attribute: false }) cards: Part[] = [];
  @state() private isOpen = false;

  protected override render(): TemplateResult {
    const onToggle = (event: Event): void => {
      this.isOpen = (event.target as HTMLDetailsElement).open;
    };
    return html`<details class="method card" @toggle=${onToggle}>
      <summary>The paper's experiments</summary>
      <div class="cards">${this.isOpen ? this.cards : nothing}</div>
    </details>`;
  }
}

defineOnce("corelife-experiments", Experiments);

export function otherCards(view: View, context: CardContext): TemplateResult {
  const [usual, experiments = []] = [false, true].map((wanted) =>
    view.cards
      .slice(LEADING)
      .filter(({ onlyByName, isExperiment = false }) => !onlyByName && isExperiment === wanted)
      .map((card) => framed(card, context)),
  );
  const hasAny = experiments.some((card) => card !== nothing);
  return html`${usual}${hasAny ? html`<corelife-experiments class="wide" .cards=${experiments}></corelife-experiments>` : nothing}`;
}

export function methodPanel({ method }: View): TemplateResult {
  return html`<details class="method card">
    <summary>How this is computed</summary>
    <p>${method.steps}</p>
    <p><b>It assumes:</b></p>
    <ul>
      ${method.assumptions.map((assumption) => html`<li>${assumption}</li>`)}
    </ul>
    <p><b>Source.</b> ${method.source}</p>
  </details>`;
}
