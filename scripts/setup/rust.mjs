// Finds or installs what turns Rust into WebAssembly.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { debianClippy, debianCompiler, hasDebianCompiler, TARGET } from "./debian-compiler.mjs";
import { ask, cache, fail, findOnPath, root, run, step, succeeds } from "./shell.mjs";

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

/** Cargo ignores .cargo/config.toml's flags when one of these variables is set, so SIMD is added to it.
 * @param {NodeJS.ProcessEnv} env @returns {NodeJS.ProcessEnv} */
export function withSimd(env) {
  const separators = { RUSTFLAGS: " ", CARGO_ENCODED_RUSTFLAGS: "\x1f" };
  const extended = Object.entries(separators)
    .filter(([name]) => env[name] !== undefined)
    .map(([name, separator]) => [
      name,
      [env[name], "-Ctarget-feature=+simd128"].filter(Boolean).join(separator),
    ]);
  return { ...env, ...Object.fromEntries(extended) };
}

/** Returns the path of the module. @param {"release" | "dev"} profile */
function cargoBuildWasm(profile) {
  const env = withSimd(wasmEnvironment());
  run(
    "cargo",
    ["build", "--locked", "--package", "corelife-wasm", "--profile", profile, "--target", TARGET],
    { env },
  );
  const metadata = ask("cargo", ["metadata", "--no-deps", "--format-version", "1"], { env }) ?? "";
  const folder = /** @type {{ target_directory: string }} */ (JSON.parse(metadata)).target_directory;
  return join(folder, TARGET, profile === "dev" ? "debug" : profile, "corelife_wasm.wasm");
}

/** The version of wasm-bindgen that the engine is linked with, and where it is kept if it had to be built. */
function bindgenWanted() {
  const lock = readFileSync(join(root, "Cargo.lock"), "utf8");
  const version = /name = "wasm-bindgen"\s+version = "(.+)"/.exec(lock)?.[1] ?? "";
  return { version, folder: join(cache, `wasm-bindgen-cli-${version}`) };
}

function ensureBindgen() {
  const { version, folder } = bindgenWanted();
  if (ask("wasm-bindgen", ["--version"]) === `wasm-bindgen ${version}`) return "wasm-bindgen";
  if (!existsSync(join(folder, "bin"))) {
    step(`Building wasm-bindgen ${version}, once (a few minutes)`);
    const install = [
      "install",
      "wasm-bindgen-cli",
      "--version",
      version,
      "--bin",
      "wasm-bindgen",
      "--root",
      folder,
    ];
    // Its own lock file keeps to crates that an older Rust can build, but a mirror may lack some of them.
    if (!succeeds("cargo", [...install, "--locked"])) {
      step("Trying again, with the newest crates");
      run("cargo", install);
    }
  }
  return join(folder, "bin", "wasm-bindgen");
}

/** The command of an installed wasm-pack, or of its prebuilt binary if that can be downloaded. */
function findWasmPack() {
  if (findOnPath(["wasm-pack"])) return { program: "wasm-pack", args: [] };
  const folder = join(cache, "wasm-pack-prebuilt");
  const script = join(folder, "node_modules", "wasm-pack", "run.js");
  const works = () => existsSync(script) && ask(process.execPath, [script, "--version"]) !== undefined;
  if (!works()) {
    step("Downloading wasm-pack");
    ask("npm", ["install", "--prefix", folder, "--no-save", "wasm-pack"]);
  }
  return works() ? { program: process.execPath, args: [script] } : undefined;
}

/** Builds the engine and its JavaScript bindings into `folder`. wasm-pack fetches a prebuilt wasm-bindgen; where
 * nothing can be downloaded, that is built from source and run directly.
 * @param {"release" | "dev"} profile @param {string} folder */
export function buildWithBindings(profile, folder) {
  const output = ["--target", "web", "--out-dir", folder, "--out-name", "corelife"];
  const mayDownload = wasmEnvironment() === process.env && !existsSync(join(bindgenWanted().folder, "bin"));
  const wasmPack = mayDownload ? findWasmPack() : undefined;
  if (wasmPack) {
    run(
      wasmPack.program,
      [...wasmPack.args, "build", `--${profile}`, "--no-pack", ...output, "scripts/build/cdylib"],
      { env: withSimd(process.env) },
    );
  } else {
    run(ensureBindgen(), [cargoBuildWasm(profile), "--omit-default-module-path", ...output]);
  }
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
  if (wasmEnvironment() === process.env) run("cargo", ["clippy", ...forWasm], { env: withSimd(process.env) });
  else debianClippy(forWasm, withSimd(debianCompiler()));
}
