import type { Problem } from "#wasm";
import type { ReactiveController, ReactiveControllerHost } from "lit";
import { evaluateWithAttachments, type Progress } from "../engine/evaluate";
import { asError, ScenarioError, type Report } from "../engine/types";
import type { Draft } from "../scenario/draft";
import { UnusedFields } from "../scenario/unused";
import type { Result } from "../views/view";

export type Status = "running" | "done" | "stopped" | "refused" | "failed";

/** Grace period in which a run may produce its first estimate before a newer scenario replaces it. */
const GRACE_MS = 250;
const PROGRESS_DELAY_MS = 50;

/** Evaluates the latest scenario, and keeps the previous result until the next is available. */
export class Computation implements ReactiveController {
  status: Status = "running";
  result: Result | undefined;
  problems: Problem[] = [];
  /** By model, for the latest scenario that passed validation. */
  readonly unusedFields = new Map<unknown, UnusedFields>();
  failure = "";
  progress: Progress = { fraction: 0 };
  private requested: Draft | undefined;
  private abortController = new AbortController();
  /** Timer that is set while the current run is in its grace period and has produced no estimate. */
  private graceTimer: ReturnType<typeof setTimeout> | undefined;
  private connected = false;
  private running: Draft | undefined;

  constructor(
    private readonly host: ReactiveControllerHost,
    private readonly onResult: (report: Report) => void,
  ) {
    host.addController(this);
  }

  /** Whether the result belongs to a scenario other than the current one. */
  get stale(): boolean {
    return this.result?.scenario !== this.requested;
  }

  get settled(): AbortSignal | undefined {
    return this.status === "done" ? this.abortController.signal : undefined;
  }

  hostConnected(): void {
    this.connected = true;
    if (this.requested && (this.status === "running" || this.status === "done")) this.launch();
  }

  hostDisconnected(): void {
    this.connected = false;
    this.cancel();
  }

  /** Evaluates `scenario` after any grace period. Cancelling at once on each slider move might show no result. */
  start(scenario: Draft): void {
    this.requested = scenario;
    if (this.graceTimer === undefined && this.connected) this.launch();
  }

  /** Cancels the run because the input could not be parsed into a scenario. */
  markInvalid(): void {
    this.cancel();
    [this.requested, this.status] = [undefined, "refused"];
    this.host.requestUpdate();
  }

  readonly stop = (): void => {
    this.cancel();
    this.status = "stopped";
    this.host.requestUpdate();
  };

  readonly launch = (): void => {
    this.cancel();
    const scenario = (this.running = this.requested);
    if (!scenario) return;
    this.abortController = new AbortController();
    const [{ signal }, started] = [this.abortController, performance.now()];
    [this.status, this.progress] = ["running", { fraction: 0 }];
    this.graceTimer = setTimeout(this.endGrace, GRACE_MS);
    const onProgress = (progress: Progress): void => {
      this.progress = progress;
      if (progress.report) {
        [this.result, this.problems] = [
          { scenario, report: progress.report, unusedFields: this.unusedFields.get(scenario.model) },
          [],
        ];
        this.endGrace();
      }
      // Rendering the progress bar in the first `PROGRESS_DELAY_MS` would only delay the first estimate.
      if (progress.report ?? performance.now() - started > PROGRESS_DELAY_MS) this.host.requestUpdate();
    };
    const settle = (finish: () => void): void => {
      if (!signal.aborted) this.endGrace();
      if (!signal.aborted) finish();
      this.host.requestUpdate();
    };
    const onUnusedFields = (paths: string[]): void =>
      void this.unusedFields.set(scenario.model, new UnusedFields(paths));
    evaluateWithAttachments(scenario, [], { signal, onProgress, onUnusedFields }).then(
      (report) => settle(() => this.succeed(report)),
      (thrown: unknown) => settle(() => this.fail(asError(thrown))),
    );
    this.host.requestUpdate();
  };

  private succeed(report: Report): void {
    this.status = "done";
    this.onResult(report);
  }

  private fail(error: Error): void {
    if (error instanceof ScenarioError) [this.status, this.problems] = ["refused", error.problems];
    else [this.status, this.problems, this.failure] = ["failed", [], error.message];
  }

  private readonly endGrace = (): void => {
    clearTimeout(this.graceTimer);
    this.graceTimer = undefined;
    if (this.requested !== this.running) this.launch();
  };

  private cancel(): void {
    clearTimeout(this.graceTimer);
    this.graceTimer = undefined;
    this.abortController.abort();
  }
}
