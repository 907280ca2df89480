import { html, type ReactiveController, type ReactiveControllerHost, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { inputOf } from "../form/parts";

/** Play, pause and a scrubber, over a position from 0 to 1. */
export class Playback implements ReactiveController {
  position = 0;
  private frameRequest: number | undefined;

  constructor(
    private readonly host: ReactiveControllerHost,
    private readonly seconds: () => number,
    private readonly onMove: () => void,
  ) {
    host.addController(this);
  }

  hostDisconnected(): void {
    this.pause();
  }

  pause(): void {
    if (this.frameRequest !== undefined) cancelAnimationFrame(this.frameRequest);
    this.frameRequest = undefined;
    this.host.requestUpdate();
  }

  moveTo(position: number): void {
    this.position = Math.min(Math.max(position, 0), 1);
    this.onMove();
    this.host.requestUpdate();
  }

  private play(): void {
    const [from, started] = [this.position < 1 ? this.position : 0, performance.now()];
    const advance = (): void => {
      this.moveTo(from + (performance.now() - started) / (1000 * this.seconds()));
      this.frameRequest = this.position < 1 ? requestAnimationFrame(advance) : undefined;
    };
    advance();
  }

  /** Renders the play button and scrubber. `now` describes the current position for screen readers. */
  controls(positionText: string, positions = 500): TemplateResult {
    const playing = this.frameRequest !== undefined;
    const scrub = (event: Event): void => {
      this.pause();
      this.moveTo(inputOf(event).valueAsNumber / positions);
    };
    return html`<div class="line">
      <button type="button" class="play" @click=${() => (playing ? this.pause() : this.play())}>
        ${playing ? "Pause" : "Play"}
      </button>
      <input
        type="range"
        min="0"
        max=${positions}
        aria-label="Time"
        aria-valuetext=${positionText}
        .value=${live(String(Math.round(this.position * positions)))}
        @input=${scrub}
      />
    </div>`;
  }
}
