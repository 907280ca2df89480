import type { Problem } from "#wasm";
import type { ReactiveController, ReactiveControllerHost } from "lit";
import { evaluate, type Progress } from "../engine/evaluate";
import { asError, ScenarioError, type Report } from "../engine/types";
import { unchecked, type Draft } from "../scenario/draft";
import type { Result } from "../views/view";

export type Status = "running" | "done" | "stopped" | "refused" | "failed";

/** Grace period in which a run may produce its first estimate before a newer scenario replaces it. */
const GRACE_MS = 250;
const QUIET_MS = 50;

/** Evaluates the latest scenario, and keeps the previous result until the next is available. */
export class Computation implements ReactiveController {
  status: Status = "running";
  result: Result | undefined;
  problems: Problem[] = [];
  failure = "";
  progress: Progress = { fraction: 0 };
  private wanted: Draft | undefined;
  private abort = new AbortController();
  /** Timer that is set while the current run is in its grace period and has produced no estimate. */
  private grace: ReturnType<typeof setTimeout> | undefined;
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
    return this.result?.scenario !== this.wanted;
  }

  get settled(): AbortSignal | undefined {
    return this.status === "done" ? this.abort.signal : undefined;
  }

  hostConnected(): void {
    this.connected = true;
    if (this.wanted && (this.status === "running" || this.status === "done")) this.launch();
  }

  hostDisconnected(): void {
    this.connected = false;
    this.cancel();
  }

  /** Evaluates `scenario` after any grace period. Cancelling at once on each slider move might show no result. */
  start(scenario: Draft): void {
    this.wanted = scenario;
    if (this.grace === undefined && this.connected) this.launch();
  }

  /** Cancels the run because the input could not be parsed into a scenario. */
  refuse(): void {
    this.cancel();
    [this.wanted, this.status] = [undefined, "refused"];
    this.host.requestUpdate();
  }

  readonly stop = (): void => {
    this.cancel();
    this.status = "stopped";
    this.host.requestUpdate();
  };

  readonly launch = (): void => {
    this.cancel();
    const scenario = (this.running = this.wanted);
    if (!scenario) return;
    this.abort = new AbortController();
    const [{ signal }, started] = [this.abort, performance.now()];
    [this.status, this.progress] = ["running", { fraction: 0 }];
    this.grace = setTimeout(this.endGrace, GRACE_MS);
    const onProgress = (progress: Progress): void => {
      this.progress = progress;
      if (progress.report) {
        [this.result, this.problems] = [{ scenario, report: progress.report }, []];
        this.endGrace();
      }
      // Rendering the progress bar in the first `QUIET_MS` would only delay the first estimate.
      if (progress.report ?? performance.now() - started > QUIET_MS) this.host.requestUpdate();
    };
    const settle = (finish: () => void): void => {
      if (!signal.aborted) this.endGrace();
      if (!signal.aborted) finish();
      this.host.requestUpdate();
    };
    evaluate(unchecked(scenario), { signal, onProgress }).then(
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
    clearTimeout(this.grace);
    this.grace = undefined;
    if (this.wanted !== this.running) this.launch();
  };

  private cancel(): void {
    clearTimeout(this.grace);
    this.grace = undefined;
    this.abort.abort();
  }
}
