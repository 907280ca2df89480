// The packed npm package, installed outside the checkout.
import { build } from "esbuild";
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { serve } from "../../scripts/serve.mjs";
import { ask } from "../../scripts/setup/shell.mjs";
import { newPage, shows } from "../support/browser.js";
import { example, project } from "../support/files.js";

const PROGRAM = `
import { evaluate, type Scenario } from "corelife";
const scenario: Scenario = ${JSON.stringify(example("redundancy"))};
// @ts-expect-error The types know the fields.
export const wrong: Scenario = { version: 1, model: "redundancy", cores: "many" };
const report = await evaluate(scenario);
const text: string = report.model === "redundancy" ? report.sojourn.length + " states, " + report.mttf.value.toFixed(4) : "";
export async function narrowed(json: string): Promise<number[]> {
  const chip = await evaluate({ version: 1, model: "chip", synthetic: {} }, { onProgress: ({ report }) => report?.blocks });
  // @ts-expect-error A chip's report has no states.
  chip.sojourn;
  // @ts-expect-error An unknown field is still caught.
  await evaluate({ version: 1, model: "chip", synthetik: {} });
  // @ts-expect-error JSON text could be of any model.
  (await evaluate(json)).blocks;
  return chip.blocks.map(({ kelvin }) => kelvin);
}
if (typeof document === "object") document.body.append(text);
else console.log(text);
`;

test("evaluate runs in Node and in a bundled page, with types", async (t) => {
  const cwd = mkdtempSync(join(tmpdir(), "corelife-"));
  const server = await serve(cwd);
  t.after(() => {
    server.close();
    rmSync(cwd, { recursive: true });
  });
  const tarball = ask("npm", ["pack", "--ignore-scripts", "--silent", "--pack-destination", cwd])
    .split("\n")
    .at(-1);
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  assert.notEqual(ask("npm", ["install", "--offline", `./${tarball}`], { cwd }), undefined);
  writeFileSync(join(cwd, "main.ts"), PROGRAM);
  assert.equal(
    ask(
      process.execPath,
      [
        project("node_modules/typescript/bin/tsc"),
        "--strict",
        "--module",
        "nodenext",
        "--target",
        "es2022",
        "main.ts",
      ],
      { cwd },
    ),
    "",
  );
  assert.equal(ask(process.execPath, ["main.js"], { cwd }), "5 states, 3.6490");
  await build({
    absWorkingDir: cwd,
    entryPoints: ["main.ts"],
    bundle: true,
    format: "esm",
    outfile: "bundle.js",
  });
  writeFileSync(join(cwd, "index.html"), '<body><script type="module" src="bundle.js"></script>');
  const page = await newPage(t);
  await page.goto(server.address);
  await shows(page, "5 states, 3.6490");
  const schema = JSON.parse(
    readFileSync(join(cwd, "node_modules/corelife/dist/scenario.schema.json"), "utf8"),
  );
  assert.equal(schema.oneOf[0].properties.cores.maximum, 100_000);
});
