// The rules of docs/architecture.md: imports point down the layers, form no cycle, and only views name models.
import { posix } from "node:path";
import typescript from "typescript";
import { rustImports } from "./rust-imports.mjs";

/** @typedef {import("./rust-imports.mjs").Sources} Sources */

/** From the top. Parts on one level may not use each other. */
const LAYERS = {
  src: [
    ["lib.rs"],
    ["compat"],
    ["native.rs", "wasm"],
    ["plot"],
    ["scenario"],
    ["models"],
    ["lifetime"],
    ["formats"],
    ["physics"],
    ["sampling"],
    ["fields"],
    ["numeric"],
  ],
  www: [
    ["entries", "supplied"],
    ["page"],
    ["element"],
    ["views"],
    ["plots"],
    ["form"],
    ["scenario"],
    ["engine"],
    ["units.ts"],
    ["base64.ts", "format.ts", "light-dom-element.ts"],
  ],
};

/** The folder, or the lone file, directly under src/ or www/. @param {string} path */
const partOf = (path) => path.split("/")[1] ?? "";

/** @param {string} path */
const levelOf = (path) =>
  LAYERS[path.startsWith("src/") ? "src" : "www"].findIndex((level) => level.includes(partOf(path)));

/** Imports of types alone count too. @param {string} path @param {Sources} sources @returns {string[]} */
function typescriptImports(path, sources) {
  const { importedFiles } = typescript.preProcessFile(sources.get(path) ?? "");
  const local = importedFiles.filter(({ fileName }) => fileName.startsWith("."));
  return local.flatMap(({ fileName }) => {
    const stem = posix.join(posix.dirname(path), fileName);
    return [`${stem}.ts`, `${stem}/index.ts`].filter((candidate) => sources.has(candidate));
  });
}

/** @param {Map<string, string[]>} imports @returns {string[]} */
function upwardImports(imports) {
  return [...imports].flatMap(([path, used]) => {
    if (levelOf(path) < 0) return [`${path} is in no layer. List its folder in scripts/layers/rules.mjs.`];
    const upward = used.filter((other) => partOf(other) !== partOf(path) && levelOf(other) <= levelOf(path));
    return [...new Set(upward)].map((other) => `${path} uses ${other}, which is not below it.`);
  });
}

/** The group within which files may form no cycle: the page, or one folder in src/models. @param {string} path */
const cycleScopeOf = (path) => /^(www|src\/models\/\w+)\//.exec(path)?.[1];

/** @param {Map<string, string[]>} imports @returns {string[]} */
function cycles(imports) {
  const finished = new Set();
  /** @param {string} path @param {string[]} trail @returns {string[]} */
  function visit(path, trail) {
    if (trail.includes(path))
      return [`These import each other: ${[...trail.slice(trail.indexOf(path)), path].join(" → ")}.`];
    if (finished.has(path)) return [];
    const used = [...new Set(imports.get(path))].filter(
      (other) => cycleScopeOf(other) === cycleScopeOf(path),
    );
    const found = used.flatMap((other) => visit(other, [...trail, path]));
    finished.add(path);
    return found;
  }
  return [...imports.keys()].filter(cycleScopeOf).flatMap((path) => visit(path, []));
}

/** Each model has a folder in www/views. @param {Sources} sources @param {Map<string, string[]>} imports @returns {string[]} */
function modelsNamedOutsideViews(sources, imports) {
  const models = new Set([...sources.keys()].flatMap((path) => /^www\/views\/(\w+)\//.exec(path)?.[1] ?? []));
  const outside = [...sources].filter(([path]) => path.startsWith("www/") && partOf(path) !== "views");
  return outside.flatMap(([path, text]) => {
    /** @param {string} model */
    const isNamed = (model) =>
      text.includes(`"${model}"`) ||
      imports.get(path)?.some((used) => used.startsWith(`www/views/${model}/`));
    return [...models].filter(isNamed).map((model) => `${path} names the model ${model}. Only views may.`);
  });
}

/** Every breach of the rules, as a sentence. @param {Sources} sources @returns {string[]} */
export function breaches(sources) {
  // The command line is a crate of its own, which the compiler keeps above the library.
  const checked = [...sources].filter(([path]) => !path.startsWith("src/bin/"));
  const imports = new Map(
    checked.map(([path]) => [
      path,
      path.endsWith(".rs") ? rustImports(path, sources) : typescriptImports(path, sources),
    ]),
  );
  return [...upwardImports(imports), ...cycles(imports), ...modelsNamedOutsideViews(sources, imports)];
}
