import type { ReactiveControllerHost } from "lit";

/** Debounce delay: the value updates once its source has been unchanged for this long. */
const STILL_MS = 60;
/** Approximate maximum wait between updates while the source keeps changing. */
const LONGEST_MS = 300;

/** A debounced value. It lets the headline render before the cards below it are laid out again. */
export class Lag<Value> {
  value: Value | undefined;
  private latest: Value | undefined;
  private behindSince: number | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly host: ReactiveControllerHost) {}

  get isBehind(): boolean {
    return this.value !== this.latest;
  }

  follow(latest: Value | undefined, mayTrail: boolean): void {
    const isNew = latest !== this.latest;
    this.latest = latest;
    if (!mayTrail) this.catchUp();
    if (!isNew || !this.isBehind) return;
    this.behindSince ??= performance.now();
    if (this.timer !== undefined && performance.now() - this.behindSince > LONGEST_MS) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.catchUp();
      this.host.requestUpdate();
    }, STILL_MS);
  }

  private catchUp(): void {
    clearTimeout(this.timer);
    this.value = this.latest;
    this.timer = this.behindSince = undefined;
  }
}
