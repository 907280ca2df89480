// Runs one scenario. The lead worker computes the exact results and builds the reports; all workers run batches.
import { Tracker } from "#wasm";
import { Forecast } from "./forecast";
import { loadEngine } from "./load";
import { pickWorkers, type PoolWorker } from "./pool";
import type { Planned } from "./protocol";
import type { RemoteJob } from "./remote-job";
import type { Progress, Report } from "./types";

/** A run expected to finish within this time gets no interim report. */
const QUICK_MS = 25;
const INTERIM_EVERY_MS = 120;

export class Run {
  private tracker: Tracker | undefined;
  private started = 0;
  private nextInterim = 0;
  private readonly forecast = new Forecast();
  /** Each helper's warm-up (start-up, file parsing, thermal solve). It gets no batch until then, or it would stall the rest. */
  private readonly warmed = new Map<PoolWorker, Promise<unknown>>();
  private readonly sampling = new Set<PoolWorker>();
  private onStageEnd = (): void => undefined;
  private onFailure: (error: unknown) => void = () => undefined;

  constructor(
    private readonly job: RemoteJob,
    private readonly deadline: number,
    private readonly onProgress?: (progress: Progress) => void,
  ) {}

  private readonly tell = (fraction: number, report?: Report | null): void => {
    const secondsLeft = this.forecast.secondsLeft(fraction);
    this.onProgress?.({
      fraction,
      ...(secondsLeft === undefined ? {} : { secondsLeft }),
      ...(report ? { report } : {}),
    });
  };

  /** Runs to completion. Rejects as soon as any worker fails. */
  finish(workers: number): Promise<Report> {
    return new Promise((resolve, reject) => {
      this.onFailure = reject;
      this.lead(workers).then(resolve, reject);
    });
  }

  private async lead(workers: number): Promise<Report> {
    await loadEngine();
    const [lead, ...helpers] = pickWorkers(workers) as [PoolWorker, ...PoolWorker[]];
    const { plan, sequel: first } = await this.plan(lead, this.onProgress !== undefined);
    const tracker = (this.tracker = new Tracker(plan));
    this.started = performance.now();
    for (let sequel = first; ; sequel = undefined) {
      if (!tracker.isFinished()) await this.sampleStage(lead, helpers, plan);
      if (tracker.isFinished()) {
        sequel ??= await this.job.call(lead, { name: "followUp", input: tracker.samples() }, this.tell);
        if (!(sequel instanceof Uint8Array)) return this.conclude(sequel);
        tracker.followWith(sequel);
      }
      const soFar = performance.now() > this.deadline && (await this.report(lead, tracker.interim(), true));
      if (soFar) return this.conclude(soFar);
      await this.reportProgress(lead);
    }
  }

  private async plan(lead: PoolWorker, withPreview: boolean): Promise<Planned> {
    const output = await this.job.call(lead, { name: "plan", input: { withPreview } }, this.tell);
    if ("plan" in output) return output;
    this.tell(0, output);
    return this.plan(lead, false);
  }

  private report(worker: PoolWorker, samples: Uint8Array, isStopped: boolean): Promise<Report | null> {
    return this.job.call(worker, { name: "report", input: { samples, isStopped } });
  }

  private conclude(report: Report | null): Report {
    if (!report) throw new Error("The run ended without a report.");
    this.onProgress?.({ fraction: 1, report });
    return report;
  }

  /** Samples on all workers until the stage is finished or the deadline has passed. */
  private sampleStage(lead: PoolWorker, helpers: PoolWorker[], plan: Uint8Array): Promise<void> {
    return new Promise((resolve) => {
      this.onStageEnd = resolve;
      for (const worker of [lead, ...helpers]) {
        if (worker !== lead && !this.warmed.has(worker))
          this.warmed.set(worker, this.job.call(worker, { name: "warmUp", input: plan }));
        if (!this.sampling.has(worker)) this.sample(worker, worker === lead).catch(this.onFailure);
      }
    });
  }

  private async sample(worker: PoolWorker, leads: boolean): Promise<void> {
    this.sampling.add(worker);
    if (!leads) await this.warmed.get(worker);
    for (let ticket; (ticket = this.tracker?.nextTicket());) {
      const tally = await this.job.call(worker, { name: "run", input: ticket });
      this.tracker?.accept(ticket, tally);
      if (this.tracker?.isFinished() || performance.now() > this.deadline) this.onStageEnd();
      else if (leads) await this.reportProgress(worker);
    }
    this.sampling.delete(worker);
  }

  private async reportProgress(worker: PoolWorker): Promise<void> {
    const now = performance.now();
    if (!this.onProgress || !this.tracker || now < this.nextInterim) return;
    const fraction = this.tracker.progress();
    if (now - this.started < QUICK_MS * fraction) return;
    const report = await this.report(worker, this.tracker.interim(), false);
    // Reports of a very large chip are expensive, so throttle them to leave most of the time for sampling.
    this.nextInterim = report ? now + Math.max(INTERIM_EVERY_MS, 6 * (performance.now() - now)) : 0;
    this.tell(fraction, report);
  }

  close(): void {
    this.job.close();
    this.tracker?.free();
    this.tracker = undefined;
  }
}
