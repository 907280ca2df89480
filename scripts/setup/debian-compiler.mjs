// The fallback for machines that reach package registries but not rustup's downloads: Debian's own Rust compiler
// comes with the standard library's source, from which the wasm target is built once.
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { delimiter, join } from "node:path";
import { ask, cache, installSystemPackages, root, run, step } from "./shell.mjs";

export const TARGET = "wasm32-unknown-unknown";

const home = () =>
  join(cache, `wasm-rust-${ask("/usr/bin/rustc", ["--version"])?.split(" ")[1] ?? "missing"}`);
const host = () => ask("rustc", ["--print", "host-tuple"]) ?? "";

export const hasDebianCompiler = () => existsSync(join(home(), "bin", "rustc"));

function buildStandardLibrary() {
  const packages = ["rustc-web", "cargo-web", "rust-web-src"];
  const states = ask("dpkg-query", ["--show", "--showformat=${db:Status-Status} ", ...packages])?.split(" ");
  if (!states?.every((state) => state === "installed"))
    installSystemPackages(packages, "a Rust compiler for wasm");

  step("Building Rust's standard library for wasm, once");
  const [crate, sysroot, bin] = [join(home(), "empty"), join(home(), "sysroot"), join(home(), "bin")];
  const libraries = join(sysroot, "lib", "rustlib", TARGET, "lib");
  rmSync(home(), { recursive: true, force: true });
  for (const folder of [join(crate, "src"), libraries, bin]) mkdirSync(folder, { recursive: true });
  writeFileSync(join(crate, "Cargo.toml"), '[package]\nname = "empty"\nedition = "2021"\n[workspace]\n');
  writeFileSync(join(crate, "src", "lib.rs"), "");
  run("/usr/bin/cargo", ["build", "--release", "--target", TARGET, "-Zbuild-std=std,panic_abort"], {
    cwd: crate,
    env: {
      ...process.env,
      PATH: ["/usr/bin", process.env.PATH].join(delimiter),
      CARGO_TARGET_DIR: join(crate, "target"),
      RUSTC_BOOTSTRAP: "1",
      RUSTFLAGS: "-Zforce-unstable-if-unmarked -Cembed-bitcode=yes",
    },
  });
  const built = join(crate, "target", TARGET, "release", "deps");
  for (const file of readdirSync(built).filter((name) => /^lib(?!empty-).*\.(rlib|rmeta)$/.test(name))) {
    copyFileSync(join(built, file), join(libraries, file));
  }
  rmSync(crate, { recursive: true });
  symlinkSync(join("/usr/lib/rustlib", host()), join(sysroot, "lib", "rustlib", host()));
  symlinkSync("/usr/bin/cargo", join(bin, "cargo"));
  writeFileSync(join(bin, "rustc"), `#!/bin/sh\nexec /usr/bin/rustc --sysroot "${sysroot}" "$@"\n`, {
    mode: 0o755,
  });
}

/** The environment in which cargo uses that compiler. @returns {NodeJS.ProcessEnv} */
export function debianCompiler() {
  if (!hasDebianCompiler()) buildStandardLibrary();
  // Debian's compiler has no linker for wasm, but rustup's has.
  const linker = join(
    ask("rustc", ["--print", "sysroot"]) ?? "",
    "lib",
    "rustlib",
    host(),
    "bin",
    "rust-lld",
  );
  return {
    ...process.env,
    PATH: [join(home(), "bin"), process.env.PATH].join(delimiter),
    CARGO_TARGET_DIR: join(root, "target", "debian"),
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: linker,
  };
}

/** Debian's clippy, the only one that can read that standard library.
 * @param {string[]} args @param {NodeJS.ProcessEnv} env */
export function debianClippy(args, env) {
  if (!existsSync("/usr/bin/cargo-clippy")) installSystemPackages(["rust-web-clippy"], "a linter for wasm");
  run("/usr/bin/cargo-clippy", ["clippy", ...args], {
    env: { ...env, SYSROOT: join(home(), "sysroot") },
  });
}
