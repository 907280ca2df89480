// What the benchmarks share.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { ensureChromium } from "../scripts/setup/browser.mjs";
import { root } from "../scripts/setup/shell.mjs";

/** @typedef {[what: string, ours: string, against?: string]} Row */
/** @typedef {Record<string, unknown>} Fields */

/** @type {typeof import("../www/entries/module")} */
const shipped = await import(pathToFileURL(join(root, "dist/corelife.mjs")).href);

export const { ScenarioError } = shipped;

/** @param {Fields} scenario @param {number} [workers] */
export const evaluate = (scenario, workers = 1) =>
  shipped.evaluate(/** @type {never} */ (scenario), { workers });

/** @param {string} name @returns {Fields} */
export const example = (name) => JSON.parse(readFileSync(join(root, "examples", `${name}.json`), "utf8"));

/** @param {number[]} values */
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;

/** The median milliseconds of `work`, after one run to warm up. It gets the run's number.
 * @param {(run: number) => unknown} work @param {number} [runs] */
export async function time(work, runs = 7) {
  const times = [];
  for (let run = 0; run <= runs; run++) {
    const start = performance.now();
    await work(run);
    times.push(performance.now() - start);
  }
  return median(times.slice(1));
}

/** @param {number} value */
export const show = (value) => value.toLocaleString("en", { maximumSignificantDigits: 3 });

export const launchChromium = async () =>
  chromium.launch({ executablePath: await ensureChromium(), args: ["--disable-background-networking"] });
