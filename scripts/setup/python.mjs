// MkDocs Material and Sphinx, with which the tests build real documentation sites.
import { join } from "node:path";
import { ask, cache, findOnPath, installSystemPackages, run, step, windows } from "./shell.mjs";

const PACKAGES = ["mkdocs-material~=9.6", "mkdocs~=1.6", "sphinx>=8,<10"];

/** Gives the Python that has them, in an environment of its own. */
export function ensureDocumentationTools() {
  const folder = join(cache, "documentation-tools");
  const python = join(folder, windows ? "Scripts/python.exe" : "bin/python");
  if (ask(python, ["-c", "import material, sphinx"]) !== undefined) return python;
  step("Installing MkDocs and Sphinx for the browser tests");
  const create = ["-m", "venv", "--clear", folder];
  if (ask(findOnPath(["python3", "python"]) ?? "python3", create) === undefined) {
    installSystemPackages(["python3-venv"], "Python's virtual environments");
    run("/usr/bin/python3", create);
  }
  run(python, ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", ...PACKAGES]);
  return python;
}
