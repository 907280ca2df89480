// Finds the files that a Rust file depends on, from its `use` declarations and qualified paths.

/** @typedef {Map<string, string>} Sources The text of each file, by its path from the project's root. */

const USE = /^[ \t]*(pub(?:\([^)]*\))?\s+)?use\s+([^;]+);/gm;

/** Without comments, strings and unit tests. @param {string} text */
const codeOf = (text) =>
  text.replace(/\/\/.*|'"'|"(?:[^"\\]|\\[^])*"/g, "").replace(/#\[cfg\(test\)\]\s*mod \w+ \{[^]*/, "");

/** Expands `a::{b, c::{d, e}}` into one path for each item. @param {string} tree @returns {string[][]} */
function pathsIn(tree) {
  const group = /([\w:]*)\{([^{}]*)\}/;
  let flat = tree.replace(/\s+as\s+\w+/g, "").replace(/\s/g, "");
  while (group.test(flat))
    flat = flat.replace(group, (_, prefix, /** @type {string} */ items) =>
      items
        .split(",")
        .filter(Boolean)
        .map((item) => prefix + item)
        .join(),
    );
  return flat.split(",").map((path) => path.split("::").filter((name) => name !== "self"));
}

/** The file of the module whose path from `src` is `module`. @param {string[]} module @param {Sources} sources */
function fileOf(module, sources) {
  const stem = ["src", ...module].join("/");
  return module.length === 0
    ? "src/lib.rs"
    : [`${stem}.rs`, `${stem}/mod.rs`].find((path) => sources.has(path));
}

/** @param {string} file */
const moduleOf = (file) =>
  file
    .replace(/(\/mod|\/lib)?\.rs$/, "")
    .split("/")
    .slice(1);

/** The file that defines the item at `path`, as written in `file`, following re-exports. Undefined for other crates.
 * @param {string[]} path @param {string} file @param {Sources} sources @returns {string | undefined} */
function definitionOf(path, file, sources) {
  const rest = [...path];
  let module = moduleOf(file);
  if (rest[0] === "crate") {
    module = [];
    rest.shift();
  } else if (rest[0] !== "super" && !fileOf([...module, rest[0] ?? ""], sources)) return undefined;
  for (; rest[0] === "super"; rest.shift()) module.pop();
  for (; rest[0] && fileOf([...module, rest[0]], sources); rest.shift()) module.push(rest[0]);
  const owner = fileOf(module, sources);
  if (!owner) return undefined;
  const imports = [...codeOf(sources.get(owner) ?? "").matchAll(USE)].flatMap(([, , tree = ""]) =>
    pathsIn(tree),
  );
  const forwarded = imports.find((other) => rest[0] !== "*" && other.at(-1) === rest[0]);
  return (forwarded && definitionOf(forwarded, owner, sources)) ?? owner;
}

/** A re-export is no dependency: whoever imports the item depends on the file that defines it.
 * @param {string} file @param {Sources} sources @returns {string[]} */
export function rustImports(file, sources) {
  const code = codeOf(sources.get(file) ?? "");
  const imported = [...code.matchAll(USE)].flatMap(([, isExport, tree = ""]) =>
    isExport ? [] : pathsIn(tree),
  );
  const qualified = [...code.replace(USE, "").matchAll(/\b[a-z_]\w*(?:::\w+)+/g)].map(([path]) =>
    path.split("::"),
  );
  const files = [...imported, ...qualified].flatMap((path) => definitionOf(path, file, sources) ?? []);
  return [...new Set(files)].filter((other) => other !== file);
}
