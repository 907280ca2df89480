// The engine, into build/corelife.wasm, with its JavaScript bindings in build/wasm/.
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildWithBindings } from "../setup/rust.mjs";
import { root, runPackage, step } from "../setup/shell.mjs";

const FEATURES = ["simd", "bulk-memory", "nontrapping-float-to-int", "sign-ext", "reference-types", "multivalue"];
// A browser optimises whole functions, so one that has absorbed its callees runs unoptimised for longer.
const OPTIONS = ["-O2", "--one-caller-inline-max-function-size=0", ...FEATURES.map((name) => `--enable-${name}`)];

const compiled = join(root, "build/wasm/corelife_bg.wasm");
const engine = join(root, "build/corelife.wasm");
/** Holds the hash of wasm-opt's last input, so that an unchanged engine is not optimised again. */
const stamp = `${engine}.source`;

/** @param {"release" | "dev"} profile */
function compile(profile) {
  step("Compiling the engine to WebAssembly");
  buildWithBindings(profile, join(root, "build/wasm"));
}

export function buildWasm() {
  compile("release");
  const hash = createHash("sha256").update(readFileSync(compiled)).update(OPTIONS.join()).digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === hash) return;
  step("Optimising it");
  runPackage("binaryen/bin/wasm-opt", [...OPTIONS, compiled, "-o", engine]);
  writeFileSync(stamp, hash);
}

/** Compiles incrementally and skips wasm-opt, so the result is larger and slower. */
export function buildWasmQuickly() {
  compile("dev");
  rmSync(stamp, { force: true });
  copyFileSync(compiled, engine);
}
