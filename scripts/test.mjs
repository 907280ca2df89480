// npm test: set up, build, and run every check.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import "./build.mjs";
import { ensureChromium, ensureFirefox } from "./setup/browser.mjs";
import { ensureDocumentationTools } from "./setup/python.mjs";
import { clippy, ensureRustLinters } from "./setup/rust.mjs";
import { root, run, runPackage, step } from "./setup/shell.mjs";

const chromium = await ensureChromium();
const firefox = await ensureFirefox();
ensureDocumentationTools();
ensureRustLinters();

step("Format");
run("cargo", ["fmt", "--check"]);
runPackage("prettier/bin/prettier.cjs", ["--check", "--log-level", "warn", "."]);

step("Lint and types");
clippy();
runPackage("eslint/bin/eslint.js", ["--max-warnings", "0", "."]);
runPackage("typescript/bin/tsc", []);

step("Rust tests");
run("cargo", ["test", "--locked"]);

step("Tests of the built package, in Node and in the browser");
const files = ["node", "browser"].flatMap((folder) =>
  readdirSync(join(root, "tests", folder)).map((file) => join("tests", folder, file)),
);
run(
  process.execPath,
  ["--test", "--test-concurrency=1", ...files.filter((file) => file.endsWith(".test.js"))],
  {
    env: { ...process.env, CHROMIUM: chromium, FIREFOX: firefox },
  },
);
