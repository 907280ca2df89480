// The thermal solver, beside HotSpot's grid model at its usual 64×64 cells.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { root } from "../scripts/setup/shell.mjs";
import { evaluate, example, show, time } from "./measure.mjs";

/** @typedef {import("./measure.mjs").Row} Row */
/** @typedef {{ hotspot?: string, floorplan?: string, power?: string, layers?: string, "layers-power"?: string }} Paths */

const SAMPLE_SECONDS = 0.01;
/** Enough for a steady median of runs that take a few milliseconds. */
const RUNS = 21;

/** @param {string} path */
const file = (path) => ({ text: readFileSync(path, "utf8") });

/** The milliseconds of one run of HotSpot, whose default package is nearly ours.
 * @param {string} binary @param {string[]} flags @param {string} output @param {string} [cwd] */
async function timeHotSpot(binary, flags, output, cwd) {
  const folder = mkdtempSync(join(tmpdir(), "corelife-"));
  const all = [
    ...flags,
    "-model_type",
    "grid",
    "-grid_rows",
    "64",
    "-grid_cols",
    "64",
    output,
    join(folder, "out"),
  ];
  try {
    const run = () => execFileSync(resolve(binary), all, { cwd: cwd ?? folder, stdio: "ignore" });
    return await time(run, output === "-o" ? 1 : 3);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

let packages = 0;

/** Each run gets another package, so that nothing of the last one's solution is reused. @param {object} scenario */
const cold = (scenario, runs = RUNS) =>
  time(
    () =>
      evaluate({ version: 1, model: "chip", ...scenario, package: { r_convec: 0.1 + 1e-6 * ++packages } }),
    runs,
  );

/** @param {string} name @param {number} ours @param {number | undefined} theirs @returns {Row} */
const row = (name, ours, theirs) => [
  name,
  `${show(ours)} ms`,
  theirs ? `HotSpot ${show(theirs)} ms: ${show(theirs / ours)}×` : "",
];

/** @param {Paths} paths @returns {AsyncGenerator<Row>} */
async function* oneDie({ hotspot, ...paths }) {
  const inputs = join(root, "tests/reference/inputs");
  const floorplan = resolve(paths.floorplan ?? join(inputs, "tiles-4x4.flp"));
  const power = resolve(paths.power ?? join(inputs, "tiles-4x4.ptrace"));
  const [chip, name] = [{ floorplan: file(floorplan), power: file(power) }, basename(floorplan)];
  const flags = ["-f", floorplan, "-p", power];
  const steady = hotspot ? await timeHotSpot(hotspot, flags, "-steady_file") : undefined;
  for (const model of ["compact", "resolved"])
    yield row(`${name}, ${model}`, await cold({ ...chip, heat: { model } }), steady);
  if (!paths.power) return;
  const inTime = hotspot
    ? await timeHotSpot(hotspot, [...flags, "-sampling_intvl", `${SAMPLE_SECONDS}`], "-o")
    : undefined;
  for (const model of ["compact", "resolved"]) {
    const ours = await cold({ ...chip, sampleSeconds: SAMPLE_SECONDS, heat: { model, transient: true } }, 7);
    yield row(`${name} in time, 10 ms samples, ${model}`, ours, inTime);
  }
}

/** @param {Paths} paths @returns {AsyncGenerator<Row>} */
async function* stack({ hotspot, ...paths }) {
  const inputs = join(root, "tests/reference/inputs");
  const layers = resolve(paths.layers ?? join(inputs, "two-dies.lcf"));
  const power = resolve(paths["layers-power"] ?? join(inputs, "two-dies.ptrace"));
  const names = file(layers).text.match(/^[^#\s]+\.flp/gm) ?? [];
  const floorplans = Object.fromEntries(names.map((name) => [name, file(join(dirname(layers), name))]));
  const flags = ["-grid_layer_file", layers, "-p", power];
  const theirs = hotspot ? await timeHotSpot(hotspot, flags, "-steady_file", dirname(layers)) : undefined;
  yield row(
    `${basename(layers)}, compact`,
    await cold({ layers: file(layers), floorplans, power: file(power) }),
    theirs,
  );
}

/** A million samples of a hundred blocks, whose power is synthetic. @returns {Promise<Row>} */
async function longTrace() {
  const blocks = Array.from({ length: 100 }, (_, block) => block);
  const floorplan = blocks
    .map((block) => `b${block} 1e-3 1e-3 ${block % 10}e-3 ${Math.floor(block / 10)}e-3\n`)
    .join("");
  /** @param {unknown} _ @param {number} sample */
  const sampleRow = (_, sample) =>
    `${blocks.map((block) => ((sample * (block + 3)) % 7 < 2 ? 1 : 0)).join(" ")}\n`;
  const thousand = Array.from({ length: 1000 }, sampleRow).join("");
  const power = new Blob([
    `${blocks.map((block) => `b${block}`).join(" ")}\n`,
    ...Array(1000).fill(thousand),
  ]);
  const started = performance.now();
  await evaluate({
    version: 1,
    model: "chip",
    floorplan: { text: floorplan },
    power,
    sampleSeconds: 1e-3,
    heat: { model: "resolved", transient: true },
  });
  return [
    "A million samples of 100 blocks in time, resolved",
    `${show((performance.now() - started) / 1000)} s`,
  ];
}

/** @param {Paths} paths @returns {AsyncGenerator<Row>} */
export async function* heat(paths) {
  yield* oneDie(paths);
  yield* stack(paths);
  /** @param {string} name @returns {Promise<string>} */
  const fromNothing = async (name) =>
    `${show(await time(() => evaluate({ ...example(name), package: { r_convec: 0.1 + 1e-6 * ++packages } }), 3))} ms`;
  yield ["4×4 chip with spare tiles, from nothing to ±0.5%", await fromNothing("chip-spare-tiles")];
  yield ["4×4 management: heat, training and both runs", await fromNothing("management")];
}

/** @returns {AsyncGenerator<Row>} */
export async function* transient() {
  yield await longTrace();
}
