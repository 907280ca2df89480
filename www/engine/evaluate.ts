import { Tracker } from "#wasm";
import { loadEngine } from "./load";
import { defaultWorkers, MOST_WORKERS, pickWorkers, type PoolWorker } from "./pool";
import { RemoteJob } from "./remote-job";
import type { ModelName, Report, ReportOf, ScenarioOf } from "./types";

export interface Progress<Model extends ModelName = ModelName> {
  /** The share of the work done, from 0 to 1. It is a forecast, and may step back. */
  fraction: number;
  /** The answer so far, once there is one. */
  report?: ReportOf<Model>;
}

export interface EvaluateOptions<Model extends ModelName = ModelName> {
  onProgress?: (progress: Progress<Model>) => void;
  /** Aborting rejects the promise at once, with the signal's reason. */
  signal?: AbortSignal;
  /** How many threads to compute on. The answer does not depend on it. By default, one for each core. */
  workers?: number;
}

/** A run that will end this soon gets no interim report. */
const QUICK_MS = 25;
const INTERIM_EVERY_MS = 120;

/** The report of a scenario, given as an object or as JSON. Bad input rejects with a `ScenarioError`. */
export function evaluate<Model extends ModelName = ModelName>(
  scenario: ScenarioOf<Model> | string,
  options?: EvaluateOptions<Model>,
): Promise<ReportOf<Model>>;
export async function evaluate(scenario: unknown, options: EvaluateOptions = {}): Promise<Report> {
  const { signal, workers = defaultWorkers() } = options;
  if (!Number.isInteger(workers) || workers < 1 || workers > MOST_WORKERS) {
    throw new RangeError(`workers must be a whole number from 1 to ${MOST_WORKERS}, not ${workers}.`);
  }
  signal?.throwIfAborted();
  const run = new Run(new RemoteJob(scenario), options.onProgress);
  let onAbort = (): void => undefined;
  try {
    return await new Promise<Report>((resolve, reject) => {
      onAbort = () => {
        run.close();
        reject(signal?.reason as Error);
      };
      signal?.addEventListener("abort", onAbort);
      run.finish(workers).then(resolve, reject);
    });
  } finally {
    signal?.removeEventListener("abort", onAbort);
    run.close();
  }
}

/** The first worker solves what is exact and writes the reports. Every worker runs batches. */
class Run {
  private tracker: Tracker | undefined;
  private started = 0;
  private nextInterim = 0;

  constructor(
    private readonly job: RemoteJob,
    private readonly onProgress: EvaluateOptions["onProgress"],
  ) {}

  async finish(workers: number): Promise<Report> {
    await loadEngine();
    const [lead, ...helpers] = pickWorkers(workers) as [PoolWorker, ...PoolWorker[]];
    const onSolving = (fraction: number): void => this.onProgress?.({ fraction });
    const tracker = new Tracker(await this.job.call(lead, { name: "plan", input: null }, onSolving));
    this.tracker = tracker;
    this.started = performance.now();
    if (!tracker.isFinished()) {
      await new Promise<void>((resolve, reject) => {
        for (const worker of [lead, ...helpers]) this.sample(worker, worker === lead, resolve).catch(reject);
      });
    }
    const report = await this.job.call(lead, { name: "report", input: tracker.samples() });
    if (!report) throw new Error("The run ended without a report.");
    this.onProgress?.({ fraction: 1, report });
    return report;
  }

  private async sample(worker: PoolWorker, leads: boolean, onFinished: () => void): Promise<void> {
    // A helper that is still starting, or reading a large file, must hold no ticket that the others wait for.
    if (!leads) await this.job.call(worker, { name: "open", input: null });
    for (let ticket; (ticket = this.tracker?.nextTicket());) {
      const tally = await this.job.call(worker, { name: "run", input: ticket });
      this.tracker?.accept(ticket, tally);
      if (this.tracker?.isFinished()) onFinished();
      else if (leads) await this.reportProgress(worker);
    }
  }

  private async reportProgress(worker: PoolWorker): Promise<void> {
    const now = performance.now();
    if (!this.onProgress || !this.tracker || now < this.nextInterim) return;
    const fraction = this.tracker.progress();
    if (now - this.started < QUICK_MS * fraction) return;
    const report = await this.job.call(worker, { name: "report", input: this.tracker.samples() });
    // Reports of a very large chip are costly, and must not crowd out the sampling.
    this.nextInterim = report ? now + Math.max(INTERIM_EVERY_MS, 6 * (performance.now() - now)) : 0;
    this.onProgress(report ? { fraction, report } : { fraction });
  }

  close(): void {
    this.job.close();
    this.tracker?.free();
    this.tracker = undefined;
  }
}
