import { evaluate, hotspotFiles, sensitivity, ScenarioError } from "corelife";
import assert from "node:assert/strict";
import { test } from "node:test";
import { example, referenceInput } from "../support/files.js";

const near = (found, expected) =>
  assert.ok(Math.abs(found / expected - 1) < 1e-6, `${found} is not ${expected}`);

test("the gains of a k-out-of-n system are those of its closed form", async () => {
  const scenario = {
    version: 1,
    model: "redundancy",
    cores: 3,
    required: 3,
    load: 1,
    life: { kind: "exponential" },
    scaleBusy: 10,
    scaleIdle: 10,
  };
  const fractions = [];
  const { aim, life, inputs } = await sensitivity(JSON.stringify(scenario), {
    onProgress: ({ fraction }) => fractions.push(fraction),
  });
  assert.deepEqual([aim, inputs[0].path, fractions.at(-1)], ["meanLife", "required", 1]);
  near(life.value, 10 / 3);
  near(inputs[0].changes[0].gain, 3 / 2);
  assert.equal(inputs[0].changes[1].problems[0].path, "required");
});

test("a block's gain in the ppm life is what its edit gives, with files as blobs", async () => {
  const [floorplan, power] = ["flp", "ptrace"].map(
    (ending) => new Blob([referenceInput(`tiles-2x2.${ending}`)]),
  );
  const scenario = { version: 1, model: "chip", floorplan, power, requirement: { ppm: 10, time: 1 } };
  const { aim, blocks } = await sensitivity(scenario);
  const { requirement } = await evaluate({
    ...scenario,
    edits: [{ block: blocks[0].name, watts: blocks[0].cooling.to }],
  });
  assert.equal(aim, "ppmLife");
  near(blocks[0].life.value, requirement.life.value);
});

test("a sampled ranking is the same on any number of workers", async () => {
  const [one, two] = await Promise.all(
    [1, 2].map((workers) => sensitivity(example("multicore"), { workers })),
  );
  assert.deepEqual(one, two);
  assert.ok(one.inputs[0].changes.every(({ isClear }) => isClear));
});

test("bad input, a wrong aim and an abort each reject", async () => {
  await assert.rejects(sensitivity({ ...example("chip"), shape: 0 }), ScenarioError);
  await assert.rejects(sensitivity("{"), ScenarioError);
  await assert.rejects(sensitivity(example("chip"), { aim: "ppmLife" }), /needs a requirement/);
  await assert.rejects(sensitivity(example("chip"), { aim: "median" }), RangeError);
  const abort = new AbortController();
  const stopped = sensitivity(example("chip"), { signal: abort.signal, onProgress: () => abort.abort() });
  await assert.rejects(stopped, { name: "AbortError" });
});

test("HotSpot's files of an edited McPAT chip give the same life", async () => {
  const { mcpat, ...rest } = example("chip-mcpat");
  const scenario = { ...rest, mcpat, edits: [{ block: "core2_execute", watts: 9 }] };
  const { floorplan, power } = await hotspotFiles(scenario);
  const exported = await evaluate({ ...rest, floorplan: { text: floorplan }, power: { text: power } });
  near(exported.mttf.value, (await evaluate(scenario)).mttf.value);
  await assert.rejects(hotspotFiles(example("chip-stack")), /single die/);
});
