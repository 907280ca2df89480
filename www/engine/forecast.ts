/** Minimum elapsed time before an estimate is made. */
const MIN_ELAPSED_MS = 1500;

/** Estimates the remaining time from the average rate of progress. It restarts when progress drops, as in a new phase. */
export class EtaEstimator {
  private startTime = performance.now();
  private startFraction = 0;
  private lastFraction = 0;

  secondsLeft(fraction: number): number | undefined {
    if (fraction < this.lastFraction - 0.5)
      [this.startTime, this.startFraction] = [performance.now(), fraction];
    this.lastFraction = fraction;
    const elapsed = performance.now() - this.startTime;
    if (elapsed < MIN_ELAPSED_MS || fraction <= this.startFraction) return undefined;
    return ((elapsed / 1000) * (1 - fraction)) / (fraction - this.startFraction);
  }
}
