// The shipped wasm, through `evaluate`, in Node.
import { timeCaliper } from "./caliper.mjs";
import { evaluate, example, show, time } from "./measure.mjs";

/** @typedef {import("./measure.mjs").Fields} Fields */
/** @typedef {import("./measure.mjs").Row} Row */

const MESH = { ...example("multicore"), baselines: false };
const PHASED = { ...example("multicore-phases-monthly"), baselines: false };

/** @param {Fields} scenario @param {number} trials */
const plain = (scenario, trials) => ({
  ...scenario,
  solver: { method: "monteCarlo", sampler: "plain", trials, seed: 1 },
});

/** In microseconds. @param {Fields} scenario @param {number} trials */
const perTrial = async (scenario, trials) =>
  (1000 * (await time(() => evaluate(plain(scenario, trials)), 5))) / trials;

/** @param {string | undefined} caliper @returns {AsyncGenerator<Row>} */
export async function* againstCaliper(caliper) {
  const constant = caliper
    ? await timeCaliper(caliper, MESH, { trials: 100_000, precision: 0.0005 })
    : undefined;
  const phased = caliper
    ? await timeCaliper(caliper, PHASED, { trials: 2000, flags: ["-p", "730"] })
    : undefined;
  /** @param {string} what @param {number} ours @param {number | undefined} theirs @param {string} unit @returns {Row} */
  const row = (what, ours, theirs, unit) => [
    what,
    `${show(ours)} ${unit}`,
    theirs ? `CALIPER ${show(theirs)} ${unit}: ${show(theirs / ours)}×` : "",
  ];
  yield row("3×4 mesh: one plain trial", await perTrial(MESH, 4e6), constant?.perTrial, "µs");
  const toStop = await time((seed) => evaluate({ ...MESH, solver: { precision: 0.0005, seed } }), 31);
  yield row("3×4 mesh: to ±0.05% at 95%", toStop, constant?.toStop, "ms");
  const finely = await time((seed) => evaluate({ ...MESH, solver: { precision: 0.00005, seed } }), 31);
  // It would take the peer half an hour, and its trials go as one over the square of the precision.
  yield row("3×4 mesh: to ±0.005% at 95%", finely, constant && 100 * constant.toStop, "ms");
  yield row(
    "3×4 mesh, 730-hour phases: one plain trial",
    await perTrial(PHASED, 5e5),
    phased?.perTrial,
    "µs",
  );
}

/** @returns {AsyncGenerator<Row>} */
export async function* exactSolver() {
  for (const active of [32, 34, 36]) {
    /** @param {boolean} curves */
    const solve = (curves) =>
      time(() => evaluate({ ...example("redundancy"), active, solver: { method: "exact", curves } }), 31);
    yield [
      `Exact MTTF, ${active} active + ${36 - active} spares`,
      `${show(await solve(false))} ms`,
      `${show(await solve(true))} ms with curves`,
    ];
  }
}

/** @returns {AsyncGenerator<Row>} */
export async function* scaling() {
  /** @param {number} side */
  const mesh = (side) => ({ ...MESH, rows: side, cols: side, required: 1 });
  /** @param {number} cores */
  const pool = (cores) => ({
    ...example("redundancy"),
    cores,
    active: 0.9 * cores,
    required: 0.8 * cores,
    load: cores / 2,
  });
  /** @type {[string, Fields, Fields][]} */
  const pairs = [
    ["One trial, 16×16 and 50×50 meshes", mesh(16), mesh(50)],
    ["One trial, 1,000 and 10,000 redundant cores", pool(1000), pool(10_000)],
  ];
  for (const [what, small, large] of pairs) {
    const [fewer, more] = [await perTrial(small, 20_000), await perTrial(large, 2000)];
    yield [what, `${show(fewer)} and ${show(more)} µs`, `${show(more / fewer)}×`];
  }
  /** @param {number} trials */
  const memoryAfter = (trials) =>
    evaluate(plain(MESH, trials)).then(() => show(process.memoryUsage.rss() / 1e6));
  yield [
    "Node's memory after 10 and 100 million trials",
    `${await memoryAfter(1e7)} and ${await memoryAfter(1e8)} MB`,
  ];
  /** @param {number} workers */
  const longRun = (workers) => time(() => evaluate(plain(MESH, 3e7), workers), 3);
  const [one, two] = [await longRun(1), await longRun(2)];
  yield [
    "30 million trials on one worker and two",
    `${show(one)} and ${show(two)} ms`,
    `${show(one / two)}×`,
  ];
}
