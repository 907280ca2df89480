// Checks src/ and www/ against the rules of the layers.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fail, root } from "../setup/shell.mjs";
import { breaches } from "./rules.mjs";

const paths = ["src", "www"]
  .flatMap((top) =>
    readdirSync(join(root, top), { recursive: true, encoding: "utf8" }).map((path) => `${top}/${path}`),
  )
  .map((path) => path.replaceAll("\\", "/"))
  .filter((path) => /\.(rs|ts)$/.test(path));
const found = breaches(new Map(paths.map((path) => [path, readFileSync(join(root, path), "utf8")])));
if (found.length > 0) fail(found.join("\n  "));
