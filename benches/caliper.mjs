// Times a CALIPER binary, on tables that Corelife writes.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "../scripts/setup/shell.mjs";
import { time } from "./measure.mjs";

/** Its microseconds a trial, less its start-up. With `precision`, also its milliseconds to reach that.
 * @param {string} binary @param {import("./measure.mjs").Fields} scenario
 * @param {{ trials: number, flags?: string[], precision?: number }} options */
export async function timeCaliper(binary, scenario, { trials, flags = [], precision }) {
  const folder = mkdtempSync(join(tmpdir(), "corelife-"));
  const table = join(folder, "table.txt");
  const input = JSON.stringify(scenario);
  writeFileSync(
    table,
    execFileSync("cargo", ["run", "--quiet", "--release", "--", "table", "-"], {
      cwd: root,
      input,
      maxBuffer: 1e9,
    }),
  );
  /** @param {string[]} more */
  const run = (more) =>
    execFileSync(binary, ["-f", table, ...flags, ...more], { cwd: folder, timeout: 120_000 });
  try {
    const startUp = await time(() => run(["-t", "2"]), 3);
    const perTrial = (1000 * ((await time(() => run(["-t", String(trials)]), 3)) - startUp)) / trials;
    if (!precision) return { perTrial, toStop: NaN };
    // Its own stopping rule gives up at 100,000 trials, so it is told how many that rule would need.
    const variation = Number(/variation: (\S+)/.exec(run(["-t", String(trials)]).toString())?.[1]);
    const start = performance.now();
    run(["-t", String(Math.ceil(((1.96 * variation) / precision) ** 2))]);
    return { perTrial, toStop: performance.now() - start - startUp };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
