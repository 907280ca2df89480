import { build } from "esbuild";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export const project = (...parts) => join(import.meta.dirname, "..", "..", ...parts);
export const readJson = (...parts) => JSON.parse(readFileSync(project(...parts), "utf8"));
export const jsonFiles = (folder) => readdirSync(project(folder)).filter((name) => name.endsWith(".json"));
export const example = (name) => readJson("examples", `${name}.json`);
export const referenceInput = (name) => readFileSync(project("tests/reference/inputs", name), "utf8");
export const find = (value, path) => path.split(".").reduce((inner, key) => inner?.[key], value);

/** Imports one TypeScript module of the page. */
export async function importSource(path) {
  const { outputFiles } = await build({
    entryPoints: [project("www", path)],
    bundle: true,
    write: false,
    format: "esm",
  });
  return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString("base64")}`);
}
