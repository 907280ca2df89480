// A draft is a scenario as the user has entered it, valid or not. Drafts are immutable.
import type { ModelName, ScenarioOf } from "../engine/types";

export type Value = null | boolean | number | string | Blob | Value[] | Draft;
export interface Draft {
  [key: string]: Value | undefined;
}

export function isDraft(value: unknown): value is Draft {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Blob);
}

/** Casts a draft to a scenario without checking it. The engine validates it. */
export const asScenario = <Model extends ModelName = ModelName>(draft: Draft): ScenarioOf<Model> =>
  draft as unknown as ScenarioOf<Model>;

function child(parent: Value | undefined, key: string): Value | undefined {
  if (Array.isArray(parent)) return parent[Number(key)];
  return isDraft(parent) && Object.hasOwn(parent, key) ? parent[key] : undefined;
}

/** Returns the value at a dotted path, as used in the engine's problems: `life.shape`, `workload.0.duration`. */
export function valueAt(draft: Draft, path: string): Value | undefined {
  return path.split(".").reduce(child, draft);
}

export function numberAt(draft: Draft, path: string): number | undefined {
  const value = valueAt(draft, path);
  return typeof value === "number" ? value : undefined;
}

export function listAt(draft: Draft, path: string): Value[] {
  const value = valueAt(draft, path);
  return Array.isArray(value) ? value : [];
}

function withValueAt(
  parent: Value | undefined,
  [key, ...rest]: string[],
  value: Value | undefined,
): Value | undefined {
  if (key === undefined) return value;
  const inner = withValueAt(child(parent, key), rest, value);
  if (Array.isArray(parent))
    return inner === undefined ? parent.toSpliced(Number(key), 1) : parent.toSpliced(Number(key), 1, inner);
  if (!isDraft(parent) && inner === undefined) return parent;
  const entries = Object.entries({ ...(isDraft(parent) ? parent : {}), [key]: inner });
  return Object.fromEntries(entries.filter((entry) => entry[1] !== undefined));
}

/** Returns a copy with the paths in `changes` set. `undefined` removes a field or a list entry. */
export function withChanges(draft: Draft, changes: Draft): Draft {
  return Object.entries(changes).reduce(
    (result, [path, value]) => withValueAt(result, path.split("."), value) as Draft,
    draft,
  );
}

/** Returns every leaf value with its path. */
export function leaves(value: Value | undefined, path = ""): [string, Value | undefined][] {
  if (!isDraft(value) && !Array.isArray(value)) return [[path, value]];
  return Object.entries(value).flatMap(([key, inner]) => leaves(inner, path ? `${path}.${key}` : key));
}

/**
 * Returns a copy with each leaf mapped. Unlike `withChanges`, it handles keys that contain a dot, such as file names.
 */
export function mapLeaves(
  draft: Draft,
  transform: (value: Value | undefined, path: string) => Value | undefined,
): Draft {
  const map = (value: Value | undefined, path: string): Value | undefined => {
    const childPath = (key: string | number): string => (path ? `${path}.${key}` : String(key));
    if (Array.isArray(value)) return value.map((inner, index) => map(inner, childPath(index)) ?? null);
    if (!isDraft(value)) return transform(value, path);
    return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, map(inner, childPath(key))]));
  };
  return map(draft, "") as Draft;
}

/** Deep equality, ignoring key order. Blobs are compared by identity. */
export function deepEqual(one: Value | undefined, other: Value | undefined): boolean {
  if (one === other) return true;
  const isBranch = (value: Value | undefined): value is Draft => isDraft(value) || Array.isArray(value);
  return (
    isBranch(one) &&
    isBranch(other) &&
    Object.keys({ ...one, ...other }).every((key) => deepEqual(one[key], other[key]))
  );
}
