import { html, nothing } from "lit";
import type { Part } from "../form/state";
import { duration } from "../format";

/** A run says how long it will take if that is more than so many seconds. */
const LONG = 5;

export const timeLeft = (seconds = 0, remark = ""): Part =>
  seconds > LONG ? html`<span class="left">About ${duration(seconds)} more.${remark}</span>` : nothing;
