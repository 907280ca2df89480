import { html, nothing } from "lit";
import type { Part } from "../form/state";
import { duration } from "../format";

/** The remaining time is shown only if it exceeds this many seconds. */
const LONG = 5;

export const timeLeft = (seconds = 0, remark = ""): Part =>
  seconds > LONG ? html`<span class="left">About ${duration(seconds)} more.${remark}</span>` : nothing;
