// The rules of docs/architecture.md: imports point down the layers, form no circle, and only views name models.
import { posix } from "node:path";
import typescript from "typescript";

/** @typedef {Map<string, string>} Sources The text of each file, by its path from the project's root. */

/** From the top. Parts on one level may not use each other. */
const LAYERS = {
  src: [
    ["lib.rs"],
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
    ["base64.ts", "format.ts", "part-element.ts"],
  ],
};

/** The folder, or the lone file, directly under src/ or www/. @param {string} path */
const partOf = (path) => path.split("/")[1] ?? "";

/** @param {string} path */
const levelOf = (path) =>
  LAYERS[path.startsWith("src/") ? "src" : "www"].findIndex((level) => level.includes(partOf(path)));

/** @param {string} text @returns {string[]} */
function rustImports(text) {
  const code = text.replace(/\/\/.*/g, "");
  // In `crate::{a, b::c}`, the modules are the words that follow a brace or a comma at the first depth.
  const groups = [...code.matchAll(/\bcrate::\{((?:[^{}]|\{[^{}]*\})*)\}/g)].flatMap(([, group = ""]) =>
    group.replace(/\{[^{}]*\}/g, "").split(","),
  );
  const single = [...code.matchAll(/\bcrate::(\w+)/g)].map(([, module = ""]) => module);
  const modules = [...single, ...groups].flatMap((used) => /\w+/.exec(used)?.[0] ?? []);
  return modules.map((module) => (LAYERS.src.flat().includes(module) ? `src/${module}` : `src/${module}.rs`));
}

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

/** @param {Map<string, string[]>} imports @returns {string[]} */
function circles(imports) {
  const finished = new Set();
  /** @param {string} path @param {string[]} trail @returns {string[]} */
  function visit(path, trail) {
    if (trail.includes(path))
      return [`These import each other: ${[...trail.slice(trail.indexOf(path)), path].join(" → ")}.`];
    if (finished.has(path)) return [];
    const found = [...new Set(imports.get(path))].flatMap((other) => visit(other, [...trail, path]));
    finished.add(path);
    return found;
  }
  return [...imports.keys()].filter((path) => path.startsWith("www/")).flatMap((path) => visit(path, []));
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
    checked.map(([path, text]) => [
      path,
      path.endsWith(".rs") ? rustImports(text) : typescriptImports(path, sources),
    ]),
  );
  return [...upwardImports(imports), ...circles(imports), ...modelsNamedOutsideViews(sources, imports)];
}
