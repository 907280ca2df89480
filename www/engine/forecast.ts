/** Minimum elapsed time before an estimate is made. */
const WATCHED_MS = 1500;

/** Estimates the remaining time from the average rate of progress. It restarts when progress drops, as in a new phase. */
export class Forecast {
  private since = performance.now();
  private from = 0;
  private latest = 0;

  secondsLeft(fraction: number): number | undefined {
    if (fraction < this.latest - 0.5) [this.since, this.from] = [performance.now(), fraction];
    this.latest = fraction;
    const elapsed = performance.now() - this.since;
    if (elapsed < WATCHED_MS || fraction <= this.from) return undefined;
    return ((elapsed / 1000) * (1 - fraction)) / (fraction - this.from);
  }
}
