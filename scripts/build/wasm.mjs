import { createHash } from "node:crypto";
import { copyFileSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildWithBindings, cargoBuildWasm } from "../setup/rust.mjs";
import { root, runPackage, step } from "../setup/shell.mjs";

const FEATURES = ["simd", "bulk-memory", "nontrapping-float-to-int", "sign-ext", "reference-types", "multivalue"];

// Like functions side by side, and none merged into its only caller, compress best.
// Only a stack that overflows would reach the lowest addresses.
const SMALL = ["-Os", "-Os", "--low-memory-unused", "--one-caller-inline-max-function-size=0", "--reorder-functions-by-name"];

const compiled = join(root, "build/wasm/corelife_bg.wasm");
const engine = join(root, "build/corelife.wasm");
/** The engine as the widget downloads it. */
const packed = join(root, "build/widget.wasm");
/** Holds the hash of what those two were made from. */
const stamp = `${engine}.source`;
const PACKER = ["build.rs", "lib.rs", "lzma.rs", "powers.rs", "runtime.rs", "streams.rs"].map((name) => join(root, "scripts/build/packed", name));

/** @param {"release" | "dev"} profile */
function compile(profile) {
  step("Compiling the engine to WebAssembly");
  buildWithBindings(profile, join(root, "build/wasm"));
}

/** Each import's name ends in a hash, which does not compress. A count of the same length tells namesakes apart as well. */
function numberImports() {
  /** @type {Map<string, string>} */
  const numbered = new Map();
  /** @type {(name: string, stem: string) => string} */
  const rename = (name, stem) => {
    const namesakes = [...numbered.keys()].filter((other) => other.slice(0, -16) === stem).length;
    if (!numbered.has(name)) numbered.set(name, stem + String(namesakes).padStart(16, "0"));
    return numbered.get(name) ?? name;
  };
  for (const file of [join(root, "build/wasm/corelife.js"), compiled])
    writeFileSync(file, readFileSync(file, "latin1").replace(/(__wbg_\w+?_)[0-9a-f]{16}/g, rename), "latin1");
}

/** @param {string} from @param {string} to */
function optimise(from, to) {
  runPackage("binaryen/bin/wasm-opt", [...SMALL, ...FEATURES.map((name) => `--enable-${name}`), from, "-o", to]);
}

/** Builds build/corelife.wasm, its bindings in build/wasm/, and build/widget.wasm. */
export function buildWasm() {
  compile("release");
  numberImports();
  const sources = Buffer.concat([compiled, ...PACKER].map((file) => readFileSync(file)));
  const hash = createHash("sha256").update(sources).digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === hash) return;
  step("Optimising and packing it");
  optimise(compiled, engine);
  optimise(cargoBuildWasm("corelife-packed", "release", { CORELIFE_ENGINE: engine }), packed);
  writeFileSync(stamp, hash);
}

/** The same, but compiled incrementally and not packed, and so larger and slower. */
export function buildWasmQuickly() {
  compile("dev");
  rmSync(stamp, { force: true });
  for (const copy of [engine, packed]) copyFileSync(compiled, copy);
}
