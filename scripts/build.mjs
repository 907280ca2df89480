// npm run build: everything in dist/.
import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { buildWasm } from "./build/wasm.mjs";
import { ensurePackages } from "./setup/packages.mjs";
import { root, step } from "./setup/shell.mjs";

ensurePackages();
buildWasm();
step("Bundling the page");
rmSync(join(root, "dist"), { recursive: true, force: true });
mkdirSync(join(root, "dist"));
// These import npm packages, which a fresh clone has only by now.
const [{ writeSchema }, { bundle, bundleTypes }] = [
  await import("./build/schema.mjs"),
  await import("./build/bundle.mjs"),
];
await writeSchema();
await bundle();
bundleTypes();
