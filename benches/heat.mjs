// The thermal solver, beside HotSpot's grid model.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { root } from "../scripts/setup/shell.mjs";
import { evaluate, example, show, time } from "./measure.mjs";

/** The milliseconds of HotSpot's steady solve on a 128×128 grid, whose default package is ours.
 * @param {string} binary @param {string} floorplan @param {string} power */
async function timeHotSpot(binary, floorplan, power) {
  const cwd = mkdtempSync(join(tmpdir(), "corelife-"));
  const flags = [
    "-f",
    floorplan,
    "-p",
    power,
    "-model_type",
    "grid",
    "-grid_rows",
    "128",
    "-grid_cols",
    "128",
    "-steady_file",
    "steady",
  ];
  try {
    return await time(() => execFileSync(binary, flags, { cwd, timeout: 120_000, stdio: "ignore" }), 1);
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** @param {{ hotspot?: string, floorplan?: string, power?: string }} paths
 * @returns {AsyncGenerator<import("./measure.mjs").Row>} */
export async function* heat(paths) {
  const inputs = join(root, "tests/reference/inputs");
  const floorplan = resolve(paths.floorplan ?? join(inputs, "tiles-4x4.flp"));
  const power = resolve(paths.power ?? join(inputs, "tiles-4x4.ptrace"));
  const trace = readFileSync(power, "utf8").trimEnd();
  const chip = {
    version: 1,
    model: "chip",
    floorplan: { text: readFileSync(floorplan, "utf8") },
    power: { text: trace },
  };
  // Each run gets another package, or the last one's solution would be reused.
  const cold = await time((run) => evaluate({ ...chip, package: { r_convec: 0.1 + 1e-6 * (run + 1) } }));
  const theirs = paths.hotspot ? await timeHotSpot(resolve(paths.hotspot), floorplan, power) : undefined;
  yield [
    `Heat and life of ${basename(floorplan)}, from the files`,
    `${show(cold)} ms`,
    theirs ? `HotSpot ${show(theirs)} ms: ${show(theirs / cold)}×` : "",
  ];
  /** @param {number} run */
  const withSample = (run) => ({
    text: `${trace}\n${trace.split("\n").at(-1)?.replace(/\S+/g, `1.${run}`)}`,
  });
  const newPower = await time((run) => evaluate({ ...chip, power: withSample(run) }));
  const newVolts = await time((run) => evaluate({ ...chip, volts: 1 + run / 1000 }));
  yield ["The same with new power, and with a new voltage", `${show(newPower)} and ${show(newVolts)} ms`];
  /** @param {string} name @returns {Promise<string>} */
  const fromNothing = async (name) =>
    `${show(await time((run) => evaluate({ ...example(name), package: { r_convec: 0.1 + 1e-6 * (run + 1) } }), 3))} ms`;
  yield ["4×4 chip with spare tiles, from nothing to ±0.5%", await fromNothing("chip-spare-tiles")];
  yield ["4×4 management: heat, training and both runs", await fromNothing("management")];
}
