// Runs one scenario. The lead worker computes the exact results and builds the reports; all workers run batches.
import { TimeLeft, Tracker } from "#wasm";
import { loadEngine } from "./load";
import { pickWorkers, type PoolWorker } from "./pool";
import type { PlanResult, Update } from "./protocol";
import type { RemoteJob } from "./remote-job";
import type { Progress, Report } from "./types";

/** A run expected to finish within this time gets no interim report. */
const FAST_RUN_MS = 25;
const INTERIM_INTERVAL_MS = 120;

export class Run {
  private tracker: Tracker | undefined;
  private startTime = 0;
  private nextInterimTime = 0;
  private readonly createdAt = performance.now();
  private timeLeft: TimeLeft | undefined;
  /**
   * Each helper's warm-up (start-up, file parsing, thermal solve). It gets no batch until then, or it would stall the
   * rest.
   */
  private readonly warmUps = new Map<PoolWorker, Promise<unknown>>();
  private readonly activeWorkers = new Set<PoolWorker>();
  private onStageEnd = (): void => undefined;
  private onFailure: (error: unknown) => void = () => undefined;

  constructor(
    private readonly job: RemoteJob,
    private readonly deadline: number,
    private readonly onProgress?: (progress: Progress) => void,
    private readonly onUnusedFields?: (paths: string[]) => void,
  ) {}

  private readonly emitProgress = (fraction: number, report?: Report | null): void => {
    const secondsLeft = this.timeLeft?.estimate((performance.now() - this.createdAt) / 1000, fraction);
    this.onProgress?.({
      fraction,
      ...(secondsLeft === undefined ? {} : { secondsLeft }),
      ...(report ? { report } : {}),
    });
  };

  private readonly onUpdate = (update: Update): void =>
    update.type === "progress" ? this.emitProgress(update.fraction) : this.onUnusedFields?.(update.paths);

  /** Runs to completion. Rejects as soon as any worker fails. */
  finish(workers: number): Promise<Report> {
    return new Promise((resolve, reject) => {
      this.onFailure = reject;
      this.execute(workers).then(resolve, reject);
    });
  }

  private async execute(workers: number): Promise<Report> {
    await loadEngine();
    this.timeLeft = new TimeLeft();
    const [lead, ...helpers] = pickWorkers(workers) as [PoolWorker, ...PoolWorker[]];
    const { plan, outcome: initialOutcome } = await this.plan(lead, this.onProgress !== undefined);
    const tracker = (this.tracker = new Tracker(plan));
    this.startTime = performance.now();
    for (let outcome = initialOutcome; ; outcome = undefined) {
      if (!tracker.isFinished()) await this.sampleStage(lead, helpers, plan);
      if (tracker.isFinished()) {
        outcome ??= await this.job.call(lead, { name: "followUp", input: tracker.samples() }, this.onUpdate);
        if (!(outcome instanceof Uint8Array)) return this.conclude(outcome);
        tracker.startStage(outcome);
      }
      const partialReport =
        performance.now() > this.deadline && (await this.report(lead, tracker.interim(), true));
      if (partialReport) return this.conclude(partialReport);
      await this.reportProgress(lead);
    }
  }

  private async plan(lead: PoolWorker, withPreview: boolean): Promise<PlanResult> {
    const input = { withPreview, withUnusedFields: this.onUnusedFields !== undefined };
    const output = await this.job.call(lead, { name: "plan", input }, this.onUpdate);
    if ("plan" in output) return output;
    this.emitProgress(0, output);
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
        if (worker !== lead && !this.warmUps.has(worker))
          this.warmUps.set(worker, this.job.call(worker, { name: "warmUp", input: plan }));
        if (!this.activeWorkers.has(worker)) this.sample(worker, worker === lead).catch(this.onFailure);
      }
    });
  }

  private async sample(worker: PoolWorker, isLead: boolean): Promise<void> {
    this.activeWorkers.add(worker);
    if (!isLead) await this.warmUps.get(worker);
    for (let batch; (batch = this.tracker?.nextBatch());) {
      const batchResult = await this.job.call(worker, { name: "run", input: batch });
      this.tracker?.accept(batch, batchResult);
      if (this.tracker?.isFinished() || performance.now() > this.deadline) this.onStageEnd();
      else if (isLead) await this.reportProgress(worker);
    }
    this.activeWorkers.delete(worker);
  }

  private async reportProgress(worker: PoolWorker): Promise<void> {
    const now = performance.now();
    if (!this.onProgress || !this.tracker || now < this.nextInterimTime) return;
    const fraction = this.tracker.progress();
    if (now - this.startTime < FAST_RUN_MS * fraction) return;
    const report = await this.report(worker, this.tracker.interim(), false);
    // Reports of a very large chip are expensive, so throttle them to leave most of the time for sampling.
    this.nextInterimTime = report ? now + Math.max(INTERIM_INTERVAL_MS, 6 * (performance.now() - now)) : 0;
    this.emitProgress(fraction, report);
  }

  close(): void {
    this.job.close();
    this.tracker?.free();
    this.timeLeft?.free();
    this.tracker = this.timeLeft = undefined;
  }
}
