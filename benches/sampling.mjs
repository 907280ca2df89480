// Tails, large chips, and how often the intervals hold the truth.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { root } from "../scripts/setup/shell.mjs";
import { evaluate, example, median, show, time } from "./measure.mjs";

/** @typedef {import("./measure.mjs").Fields} Fields */
/** @typedef {import("./measure.mjs").Row} Row */

const MESH = { ...example("multicore"), baselines: false };
const RUNS = 400;

/** @param {Fields} scenario @param {Fields} solver @returns {Fields} */
const solvedBy = (scenario, solver) => ({ ...scenario, solver: { ...Object(scenario.solver), ...solver } });

/** The scenario with a requirement at whose time `share` have failed. @param {Fields} scenario @param {number} share */
async function atShare(scenario, share) {
  const { mttf } = await evaluate(scenario);
  const ppm = 1e6 * share;
  const { requirement } = await evaluate({ ...scenario, requirement: { ppm, time: mttf.value } });
  return requirement?.trials
    ? { ...scenario, requirement: { ppm, time: requirement.life.value } }
    : undefined;
}

/** @param {boolean} each whether to give every preset its row @returns {AsyncGenerator<Row>} */
export async function* tails(each) {
  // Management's life is Weibull, so it samples no tail.
  const names = readdirSync(join(root, "examples")).flatMap(
    (file) => /^(?!management)(.*)\.json$/.exec(file)?.[1] ?? [],
  );
  for (const share of [1e-3, 1e-12]) {
    const found = [];
    for (const name of names) {
      const scenario = await atShare(example(name), share);
      if (!scenario) continue;
      const ms = await time((seed) => evaluate(solvedBy(scenario, { seed })), 3);
      found.push({ name, ms });
      if (each) yield [`A tail of ${share} to ±2%: ${name}`, `${show(ms)} ms`];
    }
    const slowest = found.reduce((a, b) => (a.ms > b.ms ? a : b));
    yield [
      `A run with a tail of ${share.toExponential()}, median of ${found.length} presets`,
      `${show(median(found.map(({ ms }) => ms)))} ms`,
      `slowest ${show(slowest.ms)} ms (${slowest.name})`,
    ];
  }
}

/** @returns {AsyncGenerator<Row>} */
export async function* largeChips() {
  const tiled = example("chip-spare-tiles");
  const synthetic = { rows: 8, cols: 8, corePower: 2, routerPower: 0.25 };
  /** @type {[string, Fields][]} */
  const cases = [
    ["128×128 mesh, to ±0.1%", { ...MESH, rows: 128, cols: 128, required: 1 }],
    ["8×8 tiled chip, 56 needed, to ±0.5%", { ...tiled, synthetic, degradation: { required: 56 } }],
    ["8×8 tiled chip, 48 needed, to ±0.5%", { ...tiled, synthetic, degradation: { required: 48 } }],
  ];
  for (const [what, scenario] of cases) {
    const ours = await time((seed) => evaluate(solvedBy(scenario, { seed })), 5);
    const plain = await time(() => evaluate({ ...scenario, solver: { sampler: "plain", trials: 500 } }), 1);
    yield [what, `${show(ours)} ms`, `10,000 plain trials about ${show(20 * plain)} ms`];
  }
}

/** @returns {AsyncGenerator<Row>} */
export async function* varianceCuts() {
  /** @type {[string, Fields][]} */
  const cases = [
    ["3×4 mesh", MESH],
    ["3×4 mesh, shape 3", { ...MESH, shape: 3 }],
    ["16×16 mesh", { ...example("multicore-large"), baselines: false }],
    ["4×4 tiled chip", example("chip-spare-tiles")],
    ["32 cores and 4 spares", example("redundancy-standby")],
  ];
  for (const [what, scenario] of cases) {
    const trials = what.startsWith("16") || what.includes("tiled") ? 32_768 : 524_288;
    const { mttf, standardDeviation = NaN } = await evaluate({
      ...scenario,
      solver: { method: "monteCarlo", trials, seed: 1 },
    });
    const cut = ((1.96 * standardDeviation) / (mttf.high - mttf.value)) ** 2 / trials;
    yield [
      `Variance of the mean: ${what}`,
      `${show(Number(cut.toPrecision(2)))} times less`,
      "than of plain trials",
    ];
  }
}

/** @returns {AsyncGenerator<Row>} */
export async function* coverage() {
  const standby = { ...example("redundancy-standby"), requirement: { ppm: 1e-6, time: 0.8 } };
  const linear = { ...example("redundancy-linear"), scaleIdle: 3, requirement: { ppm: 1, time: 0.1 } };
  /** @type {[string, Fields][]} */
  const cases = [
    ["Weibull standby", standby],
    ["linear failure rate", linear],
  ];
  for (const [what, scenario] of cases) {
    /** @param {import("../www/engine/types").Report} report */
    const figures = ({ mttf, requirement }) => [mttf, requirement?.failed, requirement?.life];
    const exact = figures(await evaluate(scenario));
    const held = [0, 0, 0];
    for (let seed = 0; seed < RUNS; seed++) {
      const solver = { method: "monteCarlo", seed, curves: false, tailPrecision: 0.05 };
      figures(await evaluate({ ...scenario, solver })).forEach((found, place) => {
        const truth = exact[place]?.value ?? NaN;
        held[place] =
          (held[place] ?? 0) + Number(found !== undefined && found.low <= truth && truth <= found.high);
      });
    }
    yield [`95% intervals that hold, of ${RUNS}: ${what}`, held.join(", "), "mean, share failed, ppm life"];
  }
}
