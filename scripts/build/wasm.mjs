import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { wasmPackBuild } from "../setup/rust.mjs";
import { root, runPackage, step } from "../setup/shell.mjs";

const FEATURES = ["simd", "bulk-memory", "nontrapping-float-to-int", "sign-ext", "reference-types", "multivalue"];

// Like functions side by side, and none merged into its only caller, compress best.
const SMALL = ["-Os", "--one-caller-inline-max-function-size=0", "--reorder-functions-by-name"];

/** Builds build/corelife.wasm, and its bindings in build/wasm/. */
export function buildWasm() {
  step("Compiling the engine to WebAssembly");
  wasmPackBuild(["--target", "web", "--no-pack", "--out-dir", "build/wasm"]);
  const [compiled, optimised] = [join(root, "build/wasm/corelife_bg.wasm"), join(root, "build/corelife.wasm")];
  const stamp = `${optimised}.source`;
  const hash = createHash("sha256").update(readFileSync(compiled)).digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === hash) return;
  step("Optimising it");
  runPackage("binaryen/bin/wasm-opt", [...SMALL, ...FEATURES.map((name) => `--enable-${name}`), compiled, "-o", optimised]);
  writeFileSync(stamp, hash);
}
