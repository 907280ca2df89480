import { createHash } from "node:crypto";
import { copyFileSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { wasmPackBuild } from "../setup/rust.mjs";
import { root, runPackage, step } from "../setup/shell.mjs";

const FEATURES = ["simd", "bulk-memory", "nontrapping-float-to-int", "sign-ext", "reference-types", "multivalue"];

// Like functions side by side, and none merged into its only caller, compress best.
const SMALL = ["-Os", "--one-caller-inline-max-function-size=0", "--reorder-functions-by-name"];

const compiled = join(root, "build/wasm/corelife_bg.wasm");
const shipped = join(root, "build/corelife.wasm");
/** Holds the hash of the module that `shipped` was optimised from. */
const stamp = `${shipped}.source`;

/** @param {"--release" | "--dev"} profile */
function compile(profile) {
  step("Compiling the engine to WebAssembly");
  const output = ["--out-dir", join(root, "build/wasm"), "--out-name", "corelife"];
  wasmPackBuild([profile, "--target", "web", "--no-pack", ...output, "scripts/build/cdylib"]);
}

/** Builds build/corelife.wasm, and its bindings in build/wasm/. */
export function buildWasm() {
  compile("--release");
  const hash = createHash("sha256").update(readFileSync(compiled)).digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === hash) return;
  step("Optimising it");
  runPackage("binaryen/bin/wasm-opt", [...SMALL, ...FEATURES.map((name) => `--enable-${name}`), compiled, "-o", shipped]);
  writeFileSync(stamp, hash);
}

/** The same, but compiled incrementally, and so larger and slower. */
export function buildWasmQuickly() {
  compile("--dev");
  rmSync(stamp, { force: true });
  copyFileSync(compiled, shipped);
}
