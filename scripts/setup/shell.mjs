// Running other programs, and telling the user what is going on.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";

export const root = join(import.meta.dirname, "..", "..");
export const windows = process.platform === "win32";

/** Tools are kept outside the checkout, so that a second clone starts in seconds. */
export const cache =
  process.env.CORELIFE_CACHE ??
  join(process.env.XDG_CACHE_HOME ?? process.env.LOCALAPPDATA ?? join(homedir(), ".cache"), "corelife");

/** @typedef {import("node:child_process").SpawnSyncOptions} Options */

/** @param {string} message */
export function step(message) {
  // Standard output is left to results, such as the name that `npm pack` prints.
  console.error(`\n▸ ${message}`);
}

/** @param {string} message @returns {never} */
export function fail(message) {
  console.error(`\n✗ ${message}`);
  process.exit(1);
}

/** @param {string} program @param {string[]} args @param {Options} options */
function spawn(program, args, options) {
  // On Windows, npm is a batch file, which only a shell can start.
  const shell = windows && program === "npm";
  return spawnSync(program, shell ? args.map((arg) => `"${arg}"`) : args, { cwd: root, shell, ...options });
}

/** Runs a program in sight of the user.
 * @param {string} program @param {string[]} args @param {Options} [options] */
export function succeeds(program, args, options = {}) {
  return spawn(program, args, { stdio: "inherit", ...options }).status === 0;
}

/** The same, but stops everything if it fails.
 * @param {string} program @param {string[]} args @param {Options} [options] */
export function run(program, args, options = {}) {
  if (!succeeds(program, args, options)) {
    fail(`This failed: ${[program, ...args].join(" ")}`);
  }
}

/** What a program prints, or undefined if it is missing or fails.
 * @param {string} program @param {string[]} args @param {Options} [options] */
export function ask(program, args, options = {}) {
  const result = spawn(program, args, { timeout: 300_000, ...options });
  return result.status === 0 ? result.stdout.toString().trim() : undefined;
}

/** Runs a script from an npm package. @param {string} script @param {string[]} args */
export function runPackage(script, args) {
  run(process.execPath, [join(root, "node_modules", script), ...args]);
}

/** @param {string[]} names */
export function findOnPath(names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names
    .flatMap((name) => folders.map((folder) => join(folder, windows ? `${name}.exe` : name)))
    .find(existsSync);
}

const hasApt = () => process.platform === "linux" && findOnPath(["apt-get"]) !== undefined;

/** How a person could install these Debian packages, if this system has them. @param {string[]} packages */
export const aptAdvice = (packages) =>
  hasApt() ? ` On Debian: sudo apt-get install ${packages.join(" ")}` : "";

/** Installs Debian packages, if we are root on such a system. Gives whether it did.
 * @param {string[]} packages @param {string} purpose */
export function trySystemPackages(packages, purpose) {
  if (process.getuid?.() !== 0 || !hasApt()) return false;
  step(`Running as root, so installing system packages for ${purpose}: ${packages.join(", ")}`);
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  succeeds("apt-get", ["update"]);
  return succeeds("apt-get", ["install", "-y", "--no-install-recommends", ...packages], { env });
}

/** The same, for what nothing can be built without. @param {string[]} packages @param {string} purpose */
export function installSystemPackages(packages, purpose) {
  if (!trySystemPackages(packages, purpose)) fail(`This machine lacks ${purpose}.${aptAdvice(packages)}`);
}
