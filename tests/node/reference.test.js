// The reference cases and the frozen links, through the wasm build.
import { evaluate } from "corelife";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { find, importSource, jsonFiles, project, readJson } from "../support/files.js";

const read = (path) => ({ text: readFileSync(project("tests/reference", path), "utf8") });

/** There are no paths here, so a layer file's floorplans are given with it. */
function withTexts(scenario) {
  const whole = JSON.parse(JSON.stringify(scenario), (_, value) => (value?.path ? read(value.path) : value));
  if (!scenario.layers?.path) return whole;
  const names = whole.layers.text.match(/^[^#\s]+\.flp/gm);
  const beside = (name) => [name, read(join(dirname(scenario.layers.path), name))];
  return { ...whole, floorplans: Object.fromEntries(names.map(beside)) };
}

function assertHasWords(said, words, name) {
  for (const word of words)
    assert.ok(said.toLowerCase().includes(word.toLowerCase()), `${name}: no ${word} in ${said}`);
}

async function check({ name, scenario, expect, refuse, notice, quiet, sameAs, within }) {
  const report = await evaluate(withTexts(scenario)).catch((error) => error);
  if (report instanceof Error) {
    // A refusal does as well as a notice, where the case asks for nothing else.
    assert.ok(report.name === "ScenarioError" && !(expect ?? quiet ?? sameAs), `${name}: ${report.message}`);
    return assertHasWords(report.message, refuse ?? notice, name);
  }
  assert.ok(!refuse, `${name} was answered`);
  assertHasWords(report.warnings.join(" "), notice ?? [], name);
  if (quiet) assert.deepEqual(report.warnings, [], name);
  if (sameAs) {
    const { mttf } = await evaluate(withTexts(sameAs));
    assert.ok(Math.abs(report.mttf.value / mttf.value - 1) <= within, name);
  }
  for (const { path, value, within } of expect ?? []) {
    const found = find(report, path);
    assert.ok(Math.abs(found - value) <= within, `${name}: ${path} is ${found}, not ${value}`);
  }
}

for (const file of jsonFiles("tests/reference")) {
  for (const referenceCase of readJson("tests/reference", file))
    test(`${file}: ${referenceCase.name}`, () => check(referenceCase));
}

test("frozen version 1 links open whole", async () => {
  const { readFragment } = await importSource("scenario/link.ts");
  for (const file of jsonFiles("tests/frozen/v1")) {
    const { link, scenario, designs = [] } = readJson("tests/frozen/v1", file);
    assert.deepEqual(await readFragment(link), { scenario, designs });
  }
});
