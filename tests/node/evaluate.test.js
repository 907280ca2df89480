import { evaluate, ScenarioError, sensitivity, sweep } from "corelife";
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { test } from "node:test";
import { example, project } from "../support/files.js";

const chip = example("redundancy");
const sampled = (solver) => ({ ...chip, solver: { method: "monteCarlo", seed: 4, ...solver } });

test("the same seed gives the same report with any number of workers", async () => {
  for (const sampler of ["auto", "plain"]) {
    const reports = await Promise.all(
      [1, 2, 5].map((workers) => evaluate(sampled({ sampler, precision: 2e-4 }), { workers })),
    );
    assert.deepEqual(reports[1], reports[0]);
    assert.deepEqual(reports[2], reports[0]);
  }
});

test("a sampled tail is the same with any number of workers", async () => {
  const scenario = { ...example("chip-spare-tiles"), requirement: { time: 1, ppm: 1 } };
  assert.deepEqual(await evaluate(scenario, { workers: 3 }), await evaluate(scenario, { workers: 1 }));
});

test("a long run reports a narrowing interval, and can be aborted", async () => {
  const abort = new AbortController();
  const seen = [];
  const onProgress = ({ report }) => seen.push(report) === 4 && abort.abort();
  await assert.rejects(evaluate(sampled({ trials: 1e13 }), { onProgress, signal: abort.signal }), {
    name: "AbortError",
  });
  const widths = seen.map(({ mttf }) => mttf.high - mttf.low);
  assert.ok(seen.length === 4 && seen.every(({ complete }) => !complete) && widths[3] < widths[0]);
  assert.equal((await evaluate(chip)).complete, true);
});

test("aborting a long exact solve does not disturb a run that shares its worker", async () => {
  const slow = {
    ...chip,
    cores: 576,
    active: 544,
    required: 512,
    life: { kind: "weibull", shape: 100 },
    solver: { method: "exact" },
  };
  const scenario = sampled({ trials: 3e6 });
  const beside = evaluate(scenario);
  await assert.rejects(evaluate(slow, { signal: AbortSignal.timeout(50) }), { name: "TimeoutError" });
  assert.deepEqual(await beside, await evaluate(scenario));
});

test("bad input rejects with every problem, and NaN is not taken for null", async () => {
  const error = await evaluate({ ...chip, scaleIdle: NaN, cores: 0 }).catch((thrown) => thrown);
  assert.ok(error instanceof ScenarioError);
  assert.deepEqual(
    error.problems.map(({ path }) => path),
    ["cores", "scaleIdle"],
  );
  await assert.rejects(evaluate(undefined), ScenarioError);
  await assert.rejects(evaluate(chip, { workers: 0 }), RangeError);
});

test("null survives the boundary", async () => {
  const report = await evaluate({
    ...chip,
    load: undefined,
    queue: { kind: "central", arrivalRate: 32, serviceRate: 1 },
  });
  assert.equal(report.responseTime.at(-1), null);
});

test("idle workers do not keep Node running", () => {
  const program = `import { evaluate } from "corelife"; console.log((await evaluate(process.argv[1])).mttf.value.toFixed(4));`;
  const output = execFileSync(
    process.execPath,
    ["--input-type=module", "-e", program, JSON.stringify(chip)],
    { cwd: project(), timeout: 120_000 },
  );
  assert.equal(output.toString(), "3.6490\n");
});

test("an uncaught ScenarioError prints its problems, and no wall of code", () => {
  const program = `import { evaluate } from "corelife"; await evaluate(process.argv[1]);`;
  const args = ["--input-type=module", "-e", program, JSON.stringify({ ...chip, cores: 0 })];
  const { status, stderr } = spawnSync(process.execPath, args, { cwd: project(), encoding: "utf8" });
  assert.equal(status, 1);
  assert.match(stderr, /ScenarioError: cores: Must be a whole number from 1/);
  assert.ok(stderr.length < 1500, stderr);
});

test("a long run says how long it will take, and a time limit gives the answer so far", async () => {
  const abort = new AbortController();
  const endless = sampled({ trials: 1e13 });
  const onProgress = ({ secondsLeft }) => secondsLeft !== undefined && abort.abort(secondsLeft);
  assert.ok((await evaluate(endless, { onProgress, signal: abort.signal }).catch((reason) => reason)) > 3600);
  for (const scenario of [endless, { ...example("management-bursty"), solver: { precision: 1e-5 } }]) {
    const { complete, notices, mttf } = await evaluate(scenario, { timeLimit: 0 });
    assert.ok(!complete && notices.at(-1).code === "stoppedEarly" && mttf.high > mttf.value);
  }
  await assert.rejects(evaluate(chip, { timeLimit: "soon" }), RangeError);
});

test("a search gives the same answer on any number of workers", async () => {
  const scenario = {
    ...example("chip-spare-tiles"),
    degradation: { search: { life: 4, find: "extraTiles" } },
  };
  const [one, three] = [await evaluate(scenario, { workers: 1 }), await evaluate(scenario, { workers: 3 })];
  assert.deepEqual(three, one);
  assert.equal(one.degradation.search.best.extra, 2);
});

test("a bound that the sample cannot give is 0 or null", async () => {
  const [first, , median] = (await evaluate(sampled({ trials: 5 }))).percentiles;
  assert.deepEqual([first.low, median.low, median.high], [0, 0, null]);
});

test("an error in onProgress rejects the promise, and leaves the workers usable", async () => {
  const error = new Error("from the callback");
  const throwing = () => {
    throw error;
  };
  const atTheEnd = ({ fraction }) => fraction === 1 && throwing();
  // These report progress from within a solve, between batches, and only at the end.
  const solved = {
    ...example("chip"),
    synthetic: { rows: 8, cols: 8, corePower: 0.5 },
    degradation: { required: 60 },
  };
  const cases = [
    [solved, throwing],
    [example("management"), throwing],
    [sampled({ trials: 1e13 }), throwing],
    [chip, atTheEnd],
  ];
  for (const [scenario, onProgress] of cases) {
    await assert.rejects(evaluate(scenario, { onProgress }), error);
    await assert.rejects(evaluate(scenario, { onProgress: async (progress) => onProgress(progress) }), error);
  }
  for (const onProgress of [throwing, async () => throwing()]) {
    await assert.rejects(sweep(chip, { vary: "load", values: [5, 6], onProgress }), error);
    await assert.rejects(sensitivity(chip, { onProgress }), error);
  }
  assert.equal((await evaluate(chip)).complete, true);
});
