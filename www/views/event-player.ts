// Plays one simulated lifetime (a sample path) on a diagram of a chip or network.
import type { Event } from "#wasm";
import { html, nothing, svg, type SVGTemplateResult, type TemplateResult } from "lit";
import { property } from "lit/decorators.js";
import { defineOnce } from "../light-dom-element";
import { SamplePathPlayer } from "./sample-path-player";
import type { CardContext } from "./view";

/** A diagram of the system's state after a sequence of events. */
export interface Diagram {
  title: string;
  caption: string;
  /** In drawing units, in which a core or router occupies a unit square. */
  size: [width: number, height: number];
  shapes: SVGTemplateResult[];
  /** Legend labels, keyed by the CSS class of each kind of square. */
  legend: Record<string, string>;
  description: string;
}

/** Draws the state after `events`. `hasFailed` is true once the last event has caused system failure. */
export type DiagramRenderer = (events: Event[], hasFailed: boolean) => Diagram;

/** Draws a square centred on (x, y). A failed one is crossed out, so that its state does not rely on colour alone. */
export function square(x: number, y: number, side: number, kind: string): SVGTemplateResult {
  const arm = side / 4;
  const cross = svg`<path class="cross" d="M${x - arm} ${y - arm}l${2 * arm} ${2 * arm}m0 ${-2 * arm}l${-2 * arm} ${2 * arm}" />`;
  return svg`<rect class=${kind} x=${x - side / 2} y=${y - side / 2} width=${side} height=${side} rx=${side / 7} />${kind === "failed" ? cross : nothing}`;
}

class EventPlayer extends SamplePathPlayer {
  @property({ attribute: false }) sketcher!: DiagramRenderer;

  protected override render(): TemplateResult {
    const samplePath = this.loaded?.samplePath;
    const time = this.playback.position * (samplePath?.end ?? 0);
    const events = samplePath?.events.filter((event) => event.time <= time) ?? [];
    const { title, caption, size, shapes, legend, description } = this.sketcher(
      events,
      time >= (samplePath?.end ?? 1),
    );
    const legendEntry = ([kind, label]: [string, string]): TemplateResult =>
      html`<li>
        <svg class="sketch" width="14" height="14" viewBox="0 0 1 1" aria-hidden="true">
          ${square(0.5, 0.5, 0.86, kind)}</svg
        >${label}
      </li>`;
    return html`<figure class="card">
      <figcaption>
        <h2>${title}</h2>
        <p class="note">${caption}</p>
      </figcaption>
      <svg
        class="sketch whole"
        role="img"
        aria-label="${title}. ${description}"
        viewBox="0 0 ${size.join(" ")}"
        .style=${`max-width: ${64 * size[0]}px`}
      >
        ${shapes}
      </svg>
      <ul class="legend">
        ${Object.entries(legend).map(legendEntry)}
      </ul>
      ${this.controls(samplePath, time, description)}
    </figure>`;
  }
}

defineOnce("corelife-event-player", EventPlayer);

export const eventPlayer = (context: CardContext, sketcher: DiagramRenderer): TemplateResult =>
  html`<corelife-event-player .context=${context} .sketcher=${sketcher}></corelife-event-player>`;
