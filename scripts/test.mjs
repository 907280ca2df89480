// npm test [-- SUITE [NAME]]: set up, build, and run every check, or one suite, or its tests with NAME in their names.
import { readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { buildAll } from "./build/all.mjs";
import { ensureChromium, ensureFirefox } from "./setup/browser.mjs";
import { ensurePackages } from "./setup/packages.mjs";
import { ensureDocumentationTools } from "./setup/python.mjs";
import { clippy, ensureRustLinters } from "./setup/rust.mjs";
import { repeatSkips, skip } from "./setup/skips.mjs";
import { aptAdvice, fail, root, run, runPackage, step } from "./setup/shell.mjs";

const [chosen, name] = process.argv.slice(2);

/** @type {Promise<void> | undefined} */
let built;
const build = () => (built ??= buildAll());

async function lint() {
  ensurePackages();
  ensureRustLinters();
  step("Format");
  run("cargo", ["fmt", "--all", "--check"]);
  runPackage("prettier/bin/prettier.cjs", ["--check", "--log-level", "warn", "."]);
  step("Layers");
  run(process.execPath, ["scripts/layers/main.mjs"]);
  // The page's types come from the engine.
  await build();
  step("Lint and types");
  clippy();
  runPackage("eslint/bin/eslint.js", ["--max-warnings", "0", "."]);
  runPackage("typescript/bin/tsc", []);
}

function rust() {
  step("Rust tests");
  run("cargo", ["test", "--locked", ...(name ? [name] : [])]);
}

/** With a `name`, the file of that name runs or, if there is none, the tests whose titles hold it.
 * @param {string} folder @param {NodeJS.ProcessEnv} [tools] @param {string[]} [skipped] files */
async function nodeTests(folder, tools = {}, skipped = []) {
  await build();
  step(`Tests of the built package: ${folder}`);
  const all = readdirSync(join(root, "tests", folder)).filter((file) => file.endsWith(".test.js"));
  const named = all.filter((file) => file === `${name}.test.js`);
  const wanted = (named.length > 0 ? named : all).filter((file) => !skipped.includes(file));
  const files = wanted.map((file) => join("tests", folder, file));
  if (files.length === 0) return;
  const titles = name && named.length === 0 ? [`--test-name-pattern=${name}`] : [];
  // A browser test spends much of its time waiting, so there is a file for every core.
  const concurrency = `--test-concurrency=${Math.min(availableParallelism(), 4)}`;
  run(process.execPath, ["--test", concurrency, ...titles, ...files], { env: { ...process.env, ...tools } });
}

async function browser() {
  ensurePackages();
  const CHROMIUM = await ensureChromium();
  if (!CHROMIUM)
    return skip(
      "the browser tests",
      `No Chromium could be had. Set CHROMIUM to Chrome's path.${aptAdvice(["chromium"])}`,
    );
  const [FIREFOX, skipped] = [await ensureFirefox(), /** @type {string[]} */ ([])];
  if (!FIREFOX) {
    skip("the test in Firefox", "No Firefox could be had. Set FIREFOX to the path of one that is no snap.");
    skipped.push("firefox.test.js");
  }
  if (!ensureDocumentationTools()) {
    skip(
      "the tests in MkDocs and Sphinx",
      `They need Python 3.10 or later, with venv and pip.${aptAdvice(["python3-venv"])}`,
    );
    skipped.push("documentation-sites.test.js");
  }
  await nodeTests("browser", { CHROMIUM, FIREFOX }, skipped);
}

const SUITES = { lint, rust, node: () => nodeTests("node"), browser };

if (chosen !== undefined && !Object.hasOwn(SUITES, chosen))
  fail(`There is no suite “${chosen}”. The suites are ${Object.keys(SUITES).join(", ")}.`);
for (const [suite, check] of Object.entries(SUITES)) {
  if (chosen === undefined || chosen === suite) await check();
}
repeatSkips();
