import type { Field } from "#wasm";

/** Returns the paths of the fields that are neither in `placed` nor nested inside a placed field. */
export function unplacedPaths(fields: Field[], placed: readonly string[], prefix = ""): string[] {
  return fields.flatMap(({ key, kind }) => {
    const path = prefix + key;
    if (placed.includes(path)) return [];
    const start = `${path}.`;
    const inside = placed.filter((other) => other.startsWith(start));
    if (inside.length === 0) return [path];
    return kind.type === "object" ? unplacedPaths(kind.fields, inside, start) : [];
  });
}
