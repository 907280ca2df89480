// MkDocs Material and Sphinx, with which the tests build real documentation sites.
import { join } from "node:path";
import { ask, cache, step, trySystemPackages, windows } from "./shell.mjs";

const PACKAGES = ["mkdocs-material~=9.6", "mkdocs~=1.6", "sphinx>=8,<10"];
/** `py` is Windows' launcher. */
const COMMANDS = [["python3"], ["python"], ["py", "-3"], ["/usr/bin/python3"]];
const IS_RECENT = "import sys; sys.exit(sys.version_info < (3, 10))";

/** Whether some Python of 3.10 or later could make an environment there. @param {string} folder */
function createEnvironment(folder) {
  return COMMANDS.some(
    ([program = "", ...args]) =>
      ask(program, [...args, "-c", IS_RECENT]) !== undefined &&
      ask(program, [...args, "-m", "venv", "--clear", folder]) !== undefined,
  );
}

/** Gives the Python that has them, in an environment of its own, if there can be one. */
export function ensureDocumentationTools() {
  const folder = join(cache, "documentation-tools");
  const python = join(folder, windows ? "Scripts/python.exe" : "bin/python");
  if (ask(python, ["-c", "import material, sphinx"]) !== undefined) return python;
  step("Installing MkDocs and Sphinx for the browser tests");
  const isCreated =
    createEnvironment(folder) ||
    (trySystemPackages(["python3-venv"], "Python's virtual environments") && createEnvironment(folder));
  const install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", ...PACKAGES];
  return isCreated &&
    ask(python, install, { stdio: ["ignore", "pipe", "inherit"], timeout: 1_200_000 }) !== undefined
    ? python
    : undefined;
}
