// A drawing of a chip or a network, on which one simulated life is played.
import type { Event } from "#wasm";
import { html, nothing, svg, type SVGTemplateResult, type TemplateResult } from "lit";
import { property } from "lit/decorators.js";
import { defineOnce } from "../part-element";
import { StoryPlayer } from "./story-player";
import type { CardContext } from "./view";

/** How things stand after some events. */
export interface Sketch {
  title: string;
  caption: string;
  /** In the drawing's own units, in which a core or a router takes up a square of 1. */
  size: [width: number, height: number];
  shapes: SVGTemplateResult[];
  /** The class of each kind of square, and what it means. */
  legend: Record<string, string>;
  words: string;
}

/** `isOver` once the last of the `events` has ended the life. */
export type Sketcher = (events: Event[], isOver: boolean) => Sketch;

/** Centred on a point. A failed one is crossed out, so that colour is not all that tells. */
export function square(x: number, y: number, side: number, kind: string): SVGTemplateResult {
  const arm = side / 4;
  const cross = svg`<path class="cross" d="M${x - arm} ${y - arm}l${2 * arm} ${2 * arm}m0 ${-2 * arm}l${-2 * arm} ${2 * arm}" />`;
  return svg`<rect class=${kind} x=${x - side / 2} y=${y - side / 2} width=${side} height=${side} rx=${side / 7} />${kind === "failed" ? cross : nothing}`;
}

class EventPlayer extends StoryPlayer {
  @property({ attribute: false }) sketcher!: Sketcher;

  protected override render(): TemplateResult {
    const story = this.told?.story;
    const time = this.playback.position * (story?.end ?? 0);
    const events = story?.events.filter((event) => event.time <= time) ?? [];
    const { title, caption, size, shapes, legend, words } = this.sketcher(events, time >= (story?.end ?? 1));
    const entry = ([kind, meaning]: [string, string]): TemplateResult =>
      html`<li>
        <svg class="sketch" width="14" height="14" viewBox="0 0 1 1" aria-hidden="true">
          ${square(0.5, 0.5, 0.86, kind)}</svg
        >${meaning}
      </li>`;
    return html`<figure class="card">
      <figcaption>
        <h2>${title}</h2>
        <p class="note">${caption}</p>
      </figcaption>
      <svg
        class="sketch whole"
        role="img"
        aria-label="${title}. ${words}"
        viewBox="0 0 ${size.join(" ")}"
        .style=${`max-width: ${64 * size[0]}px`}
      >
        ${shapes}
      </svg>
      <ul class="legend">
        ${Object.entries(legend).map(entry)}
      </ul>
      ${this.controls(story, time, words)}
    </figure>`;
  }
}

defineOnce("corelife-event-player", EventPlayer);

export const eventPlayer = (context: CardContext, sketcher: Sketcher): TemplateResult =>
  html`<corelife-event-player .context=${context} .sketcher=${sketcher}></corelife-event-player>`;
