import type { Problem } from "#wasm";
import type { ReactiveController, ReactiveControllerHost } from "lit";
import { evaluate, type Progress } from "../engine/evaluate";
import { asError, ScenarioError, type Report } from "../engine/types";
import { unchecked, type Draft } from "../scenario/draft";
import type { Result } from "../views/view";

export type Status = "running" | "done" | "stopped" | "refused" | "failed";

/** How long a run that has shown nothing may finish its first estimate before a newer scenario replaces it. */
const GRACE_MS = 250;
const QUIET_MS = 50;

/** Evaluates the latest scenario, and keeps the last result while the next is under way. */
export class Computation implements ReactiveController {
  status: Status = "running";
  result: Result | undefined;
  problems: Problem[] = [];
  failure = "";
  progress: Progress = { fraction: 0 };
  private wanted: Draft | undefined;
  private abort = new AbortController();
  /** Runs while the present run is young and has shown nothing. */
  private grace: ReturnType<typeof setTimeout> | undefined;
  private connected = false;
  private running: Draft | undefined;

  constructor(
    private readonly host: ReactiveControllerHost,
    private readonly onResult: (report: Report) => void,
  ) {
    host.addController(this);
  }

  /** Whether the result is of something other than the present scenario. */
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

  /** A dragged slider sends scenarios faster than some can be answered; cancelling each at once would show none. */
  start(scenario: Draft): void {
    this.wanted = scenario;
    if (this.grace === undefined && this.connected) this.launch();
  }

  /** For input that could not even be made into a scenario. */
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
      // A bar that moves in the first moments would only hold up the estimate.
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
