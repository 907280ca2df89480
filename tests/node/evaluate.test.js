import { evaluate, ScenarioError } from "corelife";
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
