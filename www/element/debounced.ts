import type { ReactiveControllerHost } from "lit";

/** Debounce delay: the value updates once its source has been unchanged for this long. */
const DEBOUNCE_MS = 60;
/** Approximate maximum wait between updates while the source keeps changing. */
const MAX_WAIT_MS = 300;

/** A debounced value. It lets the headline render before the cards below it are laid out again. */
export class Debounced<Value> {
  value: Value | undefined;
  private latest: Value | undefined;
  private pendingSince: number | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly host: ReactiveControllerHost) {}

  get isPending(): boolean {
    return this.value !== this.latest;
  }

  update(latest: Value | undefined, mayDelay: boolean): void {
    const isNew = latest !== this.latest;
    this.latest = latest;
    if (!mayDelay) this.flush();
    if (!isNew || !this.isPending) return;
    this.pendingSince ??= performance.now();
    if (this.timer !== undefined && performance.now() - this.pendingSince > MAX_WAIT_MS) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.flush();
      this.host.requestUpdate();
    }, DEBOUNCE_MS);
  }

  private flush(): void {
    clearTimeout(this.timer);
    this.value = this.latest;
    this.timer = this.pendingSince = undefined;
  }
}
