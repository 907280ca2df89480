import { html, nothing, type ReactiveController, type ReactiveControllerHost } from "lit";
import { asError } from "../engine/types";
import { timeLeft } from "./time-left";
import type { Part } from "../form/state";

/** Debounce delay, which keeps the workers free for the main result while a slider is moving. */
const DELAY_MS = 150;

export type SideWork<Output> = (
  signal: AbortSignal,
  show: (fraction: number, partial?: Output, secondsLeft?: number) => void,
) => Promise<Output>;

/** A card's background computation, started once the main result is final. Keeps its output until the next arrives. */
export class SideRun<Output> implements ReactiveController {
  output: Output | undefined;
  /** Whether `output` belongs to an earlier scenario. */
  stale = true;
  private fraction: number | undefined;
  private secondsLeft: number | undefined;
  private message = "";
  private restart: (() => void) | undefined;
  private followed: AbortSignal | undefined;
  private abort = new AbortController();

  constructor(private readonly host: ReactiveControllerHost) {
    host.addController(this);
  }

  hostDisconnected(): void {
    this.abort.abort();
  }

  /** Restarts `work` if the main result is new (another `settled` signal) or the card's own settings have `changed`. */
  follow(settled: AbortSignal | undefined, changed: boolean, work: SideWork<Output>): void {
    if (settled !== this.followed || changed) this.start(settled, work);
    this.followed = settled;
  }

  /** Aborts the current work, and starts `work` unless `settled` is undefined or aborted. */
  private start(settled: AbortSignal | undefined, work: SideWork<Output>): void {
    this.abort.abort();
    this.abort = new AbortController();
    [this.stale, this.message, this.fraction, this.restart] = [true, "", undefined, undefined];
    if (!settled || settled.aborted) return;
    const { signal } = this.abort;
    settled.addEventListener("abort", () => this.abort.abort(), { signal });
    this.restart = () => this.start(settled, work);
    const show = (fraction: number | undefined, output?: Output, secondsLeft?: number): void => {
      if (signal.aborted) return;
      [this.fraction, this.secondsLeft] = [fraction, secondsLeft];
      if (output !== undefined) [this.output, this.stale] = [output, false];
      this.host.requestUpdate();
    };
    const fail = (thrown: unknown): void => {
      if (!signal.aborted) this.message = asError(thrown).message;
      show(undefined);
    };
    setTimeout(() => {
      show(0);
      if (!signal.aborted) work(signal, show).then((output) => show(undefined, output), fail);
    }, DELAY_MS);
    this.host.requestUpdate();
  }

  private readonly stop = (): void => {
    this.abort.abort();
    this.host.requestUpdate();
  };

  /** Renders a progress bar with a Stop button, or the error message. */
  status(name: string): Part {
    if (this.message) return html`<p class="error" role="alert">${this.message}</p>`;
    if (this.fraction === undefined) return html`<div class="status"></div>`;
    return html`<div class="status">
      ${
        this.abort.signal.aborted
          ? html`Stopped.
            ${this.restart ? html`<button type="button" @click=${this.restart}>Run again</button>` : nothing}`
          : html`<span class="running">
              ${timeLeft(this.secondsLeft)}<progress
                aria-label="Progress of ${name}"
                .value=${this.fraction}
              ></progress>
              <button type="button" aria-label="Stop ${name}" @click=${this.stop}>Stop</button>
            </span>`
      }
    </div>`;
  }
}
