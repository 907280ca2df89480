import { html, nothing } from "lit";
import type { Renderable } from "../form/state";
import { duration } from "../format";

/** The remaining time is shown only if it exceeds this many seconds. */
const MIN_SECONDS_SHOWN = 5;

export const timeLeft = (seconds = 0, remark = ""): Renderable =>
  seconds > MIN_SECONDS_SHOWN
    ? html`<span class="left">About ${duration(seconds)} more.${remark}</span>`
    : nothing;
