import { html, nothing, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import type { Renderable } from "../form/state";
import { defineOnce, LightDomElement } from "../light-dom-element";
import type { Card, CardContext, View } from "../views/view";

/** The number of leading cards: the picture of the model and its lifetime plot. */
const LEADING_CARD_COUNT = 2;

function renderCard(card: Card, context: CardContext, isAlone = false): Renderable {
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
  const card = (name: string): Renderable => {
    const found = view.cards.find((candidate) => candidate.name === name);
    return found
      ? renderCard(found, context, names.length === 1)
      : html`<p class="error">
          The plots attribute names “${name}”. This model's are
          ${view.cards.map((known) => known.name).join(", ")}.
        </p>`;
  };
  return html`${names.map(card)}`;
}

export const leadingCards = (view: View, context: CardContext): Renderable[] =>
  view.cards.slice(0, LEADING_CARD_COUNT).map((card) => renderCard(card, context));

/** A collapsed section of experiment cards, which are computed only once it is expanded. */
class Experiments extends LightDomElement {
  @property({ attribute: false }) cards: Renderable[] = [];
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
  const [regular, experiments = []] = [false, true].map((wanted) =>
    view.cards
      .slice(LEADING_CARD_COUNT)
      .filter(({ onlyByName, isExperiment = false }) => !onlyByName && isExperiment === wanted)
      .map((card) => renderCard(card, context)),
  );
  const hasAny = experiments.some((card) => card !== nothing);
  return html`${regular}${hasAny ? html`<corelife-experiments class="wide" .cards=${experiments}></corelife-experiments>` : nothing}`;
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
