import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root, run, step } from "./shell.mjs";

/** Installs the npm packages, unless those of this lock file are there already. */
export function ensurePackages() {
  // npm runs `prepare`, as for an install from git, only after it has installed them itself.
  if (process.env.npm_lifecycle_event === "prepare") return;
  const stamp = join(root, "node_modules", ".installed-lock");
  const lock = readFileSync(join(root, "package-lock.json"), "utf8");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === lock) return;
  step("Installing npm packages");
  run("npm", ["ci", "--include=dev", "--ignore-scripts"]);
  writeFileSync(stamp, lock);
}
