// The engine's declarations of a scenario's fields. The engine must be loaded.
import { modelFields, readTemperature, type Field, type Range } from "#wasm";
import { number } from "../format";
import { convert, shownUnit } from "../units";
import { isDraft, listAt, valueAt, type Draft, type Value } from "./draft";

let fieldsByModel: Map<unknown, Field[]> | undefined;

/** Returns the top-level fields of the scenario's model, or none if the model is unknown. */
export function fieldsOf(scenario: Draft): Field[] {
  fieldsByModel ??= new Map(modelFields());
  return fieldsByModel.get(scenario.model) ?? [];
}

/** Returns the child fields of `field`, which is at `path`. For a variant, they depend on the chosen kind. */
export function childrenOf(field: Field, path: string, scenario: Draft): Field[] {
  const { kind } = field;
  if (kind.type === "object") return kind.fields;
  if (kind.type !== "variant") return [];
  return kind.variants.find(({ value }) => value === valueAt(scenario, `${path}.kind`))?.fields ?? [];
}

/** Cache for `fieldAt`, because a form looks up each field many times. */
const fieldCache = new WeakMap<Draft, Map<string, Field | undefined>>();

/** Returns the field at `path`, with the default that applies in this scenario. */
export function fieldAt(scenario: Draft, path: string): Field | undefined {
  const cache = fieldCache.get(scenario) ?? new Map<string, Field | undefined>();
  fieldCache.set(scenario, cache);
  if (!cache.has(path)) cache.set(path, findField(scenario, path));
  return cache.get(path);
}

function findField(scenario: Draft, path: string): Field | undefined {
  const lastDot = path.lastIndexOf(".");
  const [parentPath, key] = [path.slice(0, Math.max(lastDot, 0)), path.slice(lastDot + 1)];
  const parent = lastDot < 0 ? undefined : fieldAt(scenario, parentPath);
  if (parent?.kind.type === "list") return parent.kind.item;
  const siblings = lastDot < 0 ? fieldsOf(scenario) : parent && childrenOf(parent, parentPath, scenario);
  const field = siblings?.find((sibling) => sibling.key === key);
  const when = field?.defaultWhen;
  return field && when && scenario[when.key] === when.value ? { ...field, default: when.default } : field;
}

export function valueOrDefault(scenario: Draft, path: string): Value | undefined {
  const value = valueAt(scenario, path);
  return value === undefined ? fieldAt(scenario, path)?.default : value;
}

/** Returns a value as a number in the field's own unit. A temperature may be text, as in "125 °C". */
export function numberOf(value: Value | undefined, field: Field | undefined): number | undefined {
  if (typeof value === "string" && field?.unit === "K")
    return readTemperature(value, field.isDifference ?? false);
  return typeof value === "number" ? value : undefined;
}

/** Returns the number at `path`, or the field's default if the value is missing or not a number. */
export function numberOrDefault(scenario: Draft, path: string): number | undefined {
  const field = fieldAt(scenario, path);
  return numberOf(valueAt(scenario, path), field) ?? numberOf(field?.default, field);
}

/** Returns the allowed range of the number at `path`. */
export function rangeAt(scenario: Draft, path: string): Range {
  const kind = fieldAt(scenario, path)?.kind;
  if (kind?.type !== "number") throw new Error(`There is no number field ${path}.`);
  return kind.range;
}

export const unitOf = (field: Field, timeUnit: string): string =>
  field.unit.replace("1/time", `per ${timeUnit.replace(/s$/, "")}`).replace("time", timeUnit);

/** Returns the field's own unit and its display unit. Test hours and temperature differences are not converted. */
export function unitsOf(field: Field, timeUnit: string): [own: string, shown: string] {
  const own = unitOf(field, timeUnit);
  return [own, field.isDifference || field.unit === "hours" ? own : shownUnit(own)];
}

/** Formats a value with its display unit, as in "318.15 K". */
export function quantityText(value: number, field: Field, timeUnit: string, digits = 6): string {
  const [own, shown] = unitsOf(field, timeUnit);
  const text = number(convert(value, own, shown), own === "K" ? 6 : digits);
  return `${text} ${text === "1" ? shown.replace(/^(year|day|hour)s$/, "$1") : shown}`.trim();
}

/** Returns the label with the field's own unit. A temperature difference is marked, or a plot would convert it. */
export function labelWithUnit(field: Field, timeUnit: string): string {
  return field.unit
    ? `${field.label} (${unitOf(field, timeUnit)}${field.isDifference ? " of rise" : ""})`
    : field.label;
}

/** Returns the names that identify a list entry, or an empty string. */
export function entryIdentifier(entry: Value | undefined): string {
  const { name, block, from, to } = isDraft(entry) ? entry : {};
  return [name, block, from, to].filter((word) => typeof word === "string").join(" → ");
}

/** Names a list entry by its declared label, else by its identifying names, else by its number. */
function entryName(scenario: Draft, listPath: string, index: number): string {
  const [list, identifier] = [
    fieldAt(scenario, listPath),
    entryIdentifier(valueAt(scenario, `${listPath}.${index}`)),
  ];
  const item = fieldAt(scenario, `${listPath}.0`)?.label ?? "";
  const isOnlyEntry = listAt(scenario, listPath).length === 1;
  return (
    list?.entryLabels?.[index] ??
    (identifier || (isOnlyEntry ? item : `${item} ${index + (list?.countsFromZero ? 0 : 1)}`))
  );
}

/** Returns a label for use outside the field's table or section, prefixed with the name of its owner. */
export function standaloneLabel(scenario: Draft, path: string): string | undefined {
  const [own, keys] = [fieldAt(scenario, path)?.label, path.split(".")];
  const position = keys.findIndex((key) => /^\d+$/.test(key));
  const top = fieldAt(scenario, keys[0] ?? "");
  const entryAt = (position: number): string =>
    entryName(scenario, keys.slice(0, position).join("."), Number(keys[position]));
  if (!own) return undefined;
  if (position === keys.length - 1) return entryAt(position);
  const isOwned = top && keys.length > 1 && (top.key === "requirement" || (keys.length > 2 && top.required));
  const owner = position >= 0 ? entryAt(position) : isOwned ? top.label : "";
  const last = /\.\d+$/.test(path) ? entryAt(keys.length - 1) : own;
  return owner ? `${owner}: ${last.toLowerCase()}` : own;
}
