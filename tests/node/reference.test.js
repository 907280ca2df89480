// The reference cases and the frozen links, through the wasm build.
import { evaluate } from "corelife";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { find, importSource, jsonFiles, project, readJson } from "../support/files.js";

const withTexts = (scenario) =>
  JSON.parse(JSON.stringify(scenario), (_, value) =>
    value?.path ? { text: readFileSync(project("tests/reference", value.path), "utf8") } : value,
  );

for (const file of jsonFiles("tests/reference")) {
  test(`reference cases: ${file}`, async () => {
    for (const { name, scenario, expect, refuse } of readJson("tests/reference", file)) {
      const running = evaluate(withTexts(scenario));
      if (refuse)
        await assert.rejects(
          running,
          (error) => error.name === "ScenarioError" && refuse.every((word) => error.message.includes(word)),
          name,
        );
      for (const { path, value, within } of expect ?? []) {
        const found = find(await running, path);
        assert.ok(Math.abs(found - value) <= within, `${name}: ${path} is ${found}, not ${value}`);
      }
    }
  });
}

test("frozen version 1 links open whole", async () => {
  const { fromFragment } = await importSource("scenario/link.ts");
  for (const file of jsonFiles("tests/frozen/v1")) {
    const { link, scenario } = readJson("tests/frozen/v1", file);
    assert.deepEqual(await fromFragment(link), scenario);
  }
});
