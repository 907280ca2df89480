import { html, nothing, type ReactiveController, type ReactiveControllerHost } from "lit";
import { asError } from "../engine/types";
import { timeLeft } from "./time-left";
import type { Renderable } from "../form/state";

/** Debounce delay, which keeps the workers free for the main result while a slider is moving. */
const DELAY_MS = 150;

export type BackgroundWork<Output> = (
  signal: AbortSignal,
  reportProgress: (fraction: number, partial?: Output, secondsLeft?: number) => void,
) => Promise<Output>;

/** A card's background computation, started once the main result is final. Keeps its output until the next arrives. */
export class BackgroundTask<Output> implements ReactiveController {
  output: Output | undefined;
  /** Whether `output` belongs to an earlier scenario. */
  stale = true;
  private progress: number | undefined;
  private secondsLeft: number | undefined;
  private errorMessage = "";
  private restart: (() => void) | undefined;
  private lastSettled: AbortSignal | undefined;
  private controller = new AbortController();

  constructor(private readonly host: ReactiveControllerHost) {
    host.addController(this);
  }

  hostDisconnected(): void {
    this.controller.abort();
  }

  /** Restarts `work` if the main result is new (another `settled` signal) or the card's own settings have `changed`. */
  update(settled: AbortSignal | undefined, changed: boolean, work: BackgroundWork<Output>): void {
    if (settled !== this.lastSettled || changed) this.start(settled, work);
    this.lastSettled = settled;
  }

  /** Aborts the current work, and starts `work` unless `settled` is undefined or aborted. */
  private start(settled: AbortSignal | undefined, work: BackgroundWork<Output>): void {
    this.controller.abort();
    this.controller = new AbortController();
    [this.stale, this.errorMessage, this.progress, this.restart] = [true, "", undefined, undefined];
    if (!settled || settled.aborted) return;
    const { signal } = this.controller;
    settled.addEventListener("abort", () => this.controller.abort(), { signal });
    this.restart = () => this.start(settled, work);
    const reportProgress = (fraction: number | undefined, output?: Output, secondsLeft?: number): void => {
      if (signal.aborted) return;
      [this.progress, this.secondsLeft] = [fraction, secondsLeft];
      if (output !== undefined) [this.output, this.stale] = [output, false];
      this.host.requestUpdate();
    };
    const fail = (thrown: unknown): void => {
      if (!signal.aborted) this.errorMessage = asError(thrown).message;
      reportProgress(undefined);
    };
    setTimeout(() => {
      reportProgress(0);
      if (!signal.aborted)
        work(signal, reportProgress).then((output) => reportProgress(undefined, output), fail);
    }, DELAY_MS);
    this.host.requestUpdate();
  }

  private readonly stop = (): void => {
    this.controller.abort();
    this.host.requestUpdate();
  };

  /** Renders a progress bar with a Stop button, or the error message. */
  status(name: string): Renderable {
    if (this.errorMessage) return html`<p class="error" role="alert">${this.errorMessage}</p>`;
    if (this.progress === undefined) return html`<div class="status"></div>`;
    return html`<div class="status">
      ${
        this.controller.signal.aborted
          ? html`Stopped.
            ${this.restart ? html`<button type="button" @click=${this.restart}>Run again</button>` : nothing}`
          : html`<span class="running">
              ${timeLeft(this.secondsLeft)}<progress
                aria-label="Progress of ${name}"
                .value=${this.progress}
              ></progress>
              <button type="button" aria-label="Stop ${name}" @click=${this.stop}>Stop</button>
            </span>`
      }
    </div>`;
  }
}
