// Finds or installs what turns Rust into WebAssembly.
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { debianClippy, debianCompiler, hasDebianCompiler, TARGET } from "./debian-compiler.mjs";
import { ask, cache, fail, findOnPath, root, run, step } from "./shell.mjs";

const WASM_PACK_VERSION = "0.15";

/** The environment in which cargo builds for wasm. @returns {NodeJS.ProcessEnv} */
function wasmEnvironment() {
  const libraries = ask("rustc", ["--print", "target-libdir", "--target", TARGET]);
  if (libraries === undefined)
    fail("Rust is needed. Install it from https://rustup.rs, then run this again.");
  if (existsSync(libraries)) return process.env;
  if (!hasDebianCompiler()) {
    step("Adding Rust's wasm target");
    if (ask("rustup", ["target", "add", TARGET]) !== undefined) return process.env;
    if (!findOnPath(["apt-get"]))
      fail(`The wasm target could not be added. Try:\n\n  rustup target add ${TARGET}\n`);
    console.error("rustup could not download it; building it with Debian's compiler instead.");
  }
  return debianCompiler();
}

/** Gives the folder of a tool built from source. @param {string} name @param {string} version @param {string[]} options */
function cargoInstall(name, version, options) {
  const folder = join(cache, `${name}-${version}`);
  if (!existsSync(join(folder, "bin"))) {
    step(`Building ${name} ${version}, once (a few minutes)`);
    // Three numbers ask for exactly that version; two, for its latest patch.
    const wanted = version.split(".").length === 3 ? version : `~${version}`;
    run("cargo", ["install", name, "--version", wanted, "--root", folder, ...options]);
  }
  return join(folder, "bin");
}

/** wasm-pack's prebuilt binary, through its npm package. Gives the command, if that could be downloaded. */
function prebuiltWasmPack() {
  const folder = join(cache, "wasm-pack-prebuilt");
  const script = join(folder, "node_modules", "wasm-pack", "run.js");
  const works = () => ask(process.execPath, [script, "--version"]) !== undefined;
  if (!works()) {
    step("Downloading wasm-pack");
    ask("npm", ["install", "--prefix", folder, "--no-save", "wasm-pack"]);
  }
  return works() ? { program: process.execPath, args: [script] } : undefined;
}

/** Runs `wasm-pack build`. @param {string[]} options */
export function wasmPackBuild(options) {
  const env = wasmEnvironment();
  const built = existsSync(join(cache, `wasm-pack-${WASM_PACK_VERSION}`, "bin"));
  const ready = findOnPath(["wasm-pack"])
    ? { program: "wasm-pack", args: [] }
    : built
      ? undefined
      : prebuiltWasmPack();
  // Where downloads work, wasm-pack fetches the right wasm-bindgen by itself.
  if (ready && env === process.env) {
    run(ready.program, [...ready.args, "build", ...options]);
    return;
  }
  const bindgen =
    /name = "wasm-bindgen"\s+version = "(.+)"/.exec(readFileSync(join(root, "Cargo.lock"), "utf8"))?.[1] ??
    "";
  const tools = ready ? [] : [cargoInstall("wasm-pack", WASM_PACK_VERSION, ["--locked"])];
  if (ask("wasm-bindgen", ["--version"]) !== `wasm-bindgen ${bindgen}`) {
    tools.push(cargoInstall("wasm-bindgen-cli", bindgen, ["--bin", "wasm-bindgen"]));
  }
  run(ready?.program ?? "wasm-pack", [...(ready?.args ?? []), "build", "--mode", "no-install", ...options], {
    env: { ...env, PATH: [...tools, env.PATH].join(delimiter) },
  });
}

export function ensureRustLinters() {
  if (ask("cargo", ["fmt", "--version"]) && ask("cargo", ["clippy", "--version"])) return;
  step("Adding rustfmt and clippy");
  run("rustup", ["component", "add", "rustfmt", "clippy"]);
}

/** Lints the code for both of its targets. */
export function clippy() {
  const strictly = ["--locked", "--", "-D", "warnings"];
  run("cargo", ["clippy", "--all-targets", ...strictly]);
  const forWasm = ["--workspace", "--lib", "--target", TARGET, ...strictly];
  if (wasmEnvironment() === process.env) run("cargo", ["clippy", ...forWasm]);
  else debianClippy(forWasm);
}
