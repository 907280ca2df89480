// Finds the engine's description of a field.
import type { Field } from "#wasm";
import { valueAt, type Draft } from "../scenario/draft";

/** The fields inside `field`, which stands at `path`. A variant's depend on the kind chosen. */
export function childrenOf(field: Field, path: string, scenario: Draft): Field[] {
  const { kind } = field;
  if (kind.type === "object") return kind.fields;
  if (kind.type !== "variant") return [];
  return kind.variants.find(({ value }) => value === valueAt(scenario, `${path}.kind`))?.fields ?? [];
}

export function describe(fields: Field[], path: string, scenario: Draft): Field | undefined {
  const cut = path.lastIndexOf(".");
  if (cut < 0) return fields.find(({ key }) => key === path);
  const parent = describe(fields, path.slice(0, cut), scenario);
  if (!parent) return undefined;
  if (parent.kind.type === "list") return parent.kind.item;
  return childrenOf(parent, path.slice(0, cut), scenario).find(({ key }) => key === path.slice(cut + 1));
}

export const unitOf = (field: Field, timeUnit: string): string => field.unit.replace("time", timeUnit);

export function labelWithUnit(field: Field, timeUnit: string): string {
  return field.unit ? `${field.label} (${unitOf(field, timeUnit)})` : field.label;
}
