import { evaluate, sweep, sweepPoints } from "corelife";
import assert from "node:assert/strict";
import { test } from "node:test";
import { example, referenceInput } from "../support/files.js";

const chip = example("redundancy-ppm");

test("each point has the report of its own scenario, or its problems", async () => {
  const fractions = [];
  const onProgress = ({ fraction }) => fractions.push(fraction);
  const points = await sweep(chip, { vary: "cores", values: [31, 34], onProgress });
  assert.equal(points[0].problems[0].path, "active");
  assert.deepEqual(points[1].report.requirement, (await evaluate({ ...chip, cores: 34 })).requirement);
  assert.deepEqual(fractions, [0.5, 1]);
});

test("ranges, a second field, and files as blobs", async () => {
  const [floorplan, power] = ["flp", "ptrace"].map(
    (ending) => new Blob([referenceInput(`tiles-2x2.${ending}`)]),
  );
  const scenario = { version: 1, model: "chip", floorplan, power };
  const by = { vary: "package.ambient", values: ["25 °C", "45 °C"] };
  const points = await sweep(scenario, { vary: "shape", values: "1:2:1", by });
  assert.deepEqual(
    points.map(({ values }) => values),
    [
      [1, "25 °C"],
      [1, "45 °C"],
      [2, "25 °C"],
      [2, "45 °C"],
    ],
  );
  assert.deepEqual(
    points[2].report.mttf,
    (await evaluate({ ...scenario, shape: 2, package: { ambient: 298.15 } })).mttf,
  );
});

test("a sweep of nothing that exists is refused, and one can be aborted", async () => {
  await assert.rejects(sweep(chip, { vary: "lod", values: [1] }), {
    name: "ScenarioError",
    message: /"load"/,
  });
  await assert.rejects(sweep(chip, { vary: "load", values: [] }), { name: "ScenarioError" });
  await assert.rejects(sweep(chip, { vary: "load", values: [NaN] }), { name: "ScenarioError" });
  await assert.rejects(sweep(chip), TypeError);
  const abort = new AbortController();
  const options = { vary: "load", values: "1:30", signal: abort.signal, onProgress: () => abort.abort() };
  await assert.rejects(sweep(chip, options), { name: "AbortError" });
});

test("sweepPoints yields the same points, and computes none before it is asked for", async () => {
  const options = { vary: "cores", values: [31, 34] };
  const points = [];
  for await (const point of sweepPoints(chip, options)) points.push(point);
  assert.deepEqual(points, await sweep(chip, options));
  // The second point would never end.
  const sampled = { ...example("multicore"), baselines: false };
  for await (const { report } of sweepPoints(sampled, { vary: "solver.trials", values: [100, 1e13] })) {
    assert.equal(report.trials, 100);
    break;
  }
});
