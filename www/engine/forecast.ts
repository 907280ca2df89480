/** A forecast needs so many milliseconds of the run behind it. */
const WATCHED_MS = 1500;

/** The time left, from the pace since the share done last fell back, as it does when a new part of the work starts. */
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
