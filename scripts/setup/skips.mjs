// A check whose tool cannot be had is skipped aloud, but never in CI.
import { fail, step } from "./shell.mjs";

/** @type {string[]} */
const skipped = [];

/** @param {string} checks @param {string} reason a sentence, with what to do about it */
export function skip(checks, reason) {
  if (process.env.CI && process.env.CI !== "false")
    fail(`CI skips nothing, and cannot run ${checks}. ${reason}`);
  skipped.push(`Skipped ${checks}. ${reason}`);
  step(skipped.at(-1) ?? "");
}

/** Says them again, where they will be seen. */
export function repeatSkips() {
  for (const message of skipped) console.error(`\n! ${message}`);
}
