import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { ensurePackages } from "../setup/packages.mjs";
import { root, step } from "../setup/shell.mjs";
import { buildWasm } from "./wasm.mjs";

/** The page and the package, around the engine that was built last. */
export async function buildPage() {
  step("Bundling the page");
  mkdirSync(join(root, "dist"), { recursive: true });
  // These import npm packages, which a fresh clone has only by now.
  await (await import("./schema.mjs")).writeSchema();
  await (await import("./bundle.mjs")).bundle();
}

export async function buildAll() {
  ensurePackages();
  buildWasm();
  rmSync(join(root, "dist"), { recursive: true, force: true });
  await buildPage();
  (await import("./bundle.mjs")).bundleTypes();
}
