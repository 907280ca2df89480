// The engine's declarations of a scenario's fields. The engine must be loaded.
import { modelFields, readTemperature, type Field, type Range } from "#wasm";
import { valueAt, type Draft, type Value } from "./draft";

let byModel: Map<unknown, Field[]> | undefined;

/** None if the scenario names no known model. */
export function fieldsOf(scenario: Draft): Field[] {
  byModel ??= new Map(modelFields());
  return byModel.get(scenario.model) ?? [];
}

/** The fields inside `field`, which stands at `path`. A variant's depend on the kind chosen. */
export function childrenOf(field: Field, path: string, scenario: Draft): Field[] {
  const { kind } = field;
  if (kind.type === "object") return kind.fields;
  if (kind.type !== "variant") return [];
  return kind.variants.find(({ value }) => value === valueAt(scenario, `${path}.kind`))?.fields ?? [];
}

/** The field at `path`, with the default that it has in this scenario. */
export function fieldAt(scenario: Draft, path: string): Field | undefined {
  const cut = path.lastIndexOf(".");
  const [parentPath, key] = [path.slice(0, Math.max(cut, 0)), path.slice(cut + 1)];
  const parent = cut < 0 ? undefined : fieldAt(scenario, parentPath);
  if (parent?.kind.type === "list") return parent.kind.item;
  const siblings = cut < 0 ? fieldsOf(scenario) : parent && childrenOf(parent, parentPath, scenario);
  const field = siblings?.find((sibling) => sibling.key === key);
  const when = field?.defaultWhen;
  return field && when && scenario[when.key] === when.value ? { ...field, default: when.default } : field;
}

export function valueOrDefault(scenario: Draft, path: string): Value | undefined {
  const value = valueAt(scenario, path);
  return value === undefined ? fieldAt(scenario, path)?.default : value;
}

/** In the field's own unit. A temperature may be text, as in "125 °C". */
export function numberOf(value: Value | undefined, field: Field | undefined): number | undefined {
  if (typeof value === "string" && field?.unit === "K")
    return readTemperature(value, field.isDifference ?? false);
  return typeof value === "number" ? value : undefined;
}

/** The default also stands in for a value that is no number. */
export function numberOrDefault(scenario: Draft, path: string): number | undefined {
  const field = fieldAt(scenario, path);
  return numberOf(valueAt(scenario, path), field) ?? numberOf(field?.default, field);
}

/** The limits of the number at `path`. */
export function rangeAt(scenario: Draft, path: string): Range {
  const kind = fieldAt(scenario, path)?.kind;
  if (kind?.type !== "number") throw new Error(`There is no number field ${path}.`);
  return kind.range;
}

export const unitOf = (field: Field, timeUnit: string): string => field.unit.replace("time", timeUnit);

export function labelWithUnit(field: Field, timeUnit: string): string {
  return field.unit ? `${field.label} (${unitOf(field, timeUnit)})` : field.label;
}

/** Away from its table, a field of a list's entry needs the entry's name too. */
export function standaloneLabel(scenario: Draft, path: string): string | undefined {
  const own = fieldAt(scenario, path)?.label;
  const [, entry = "", index = "", rest] = /^(.*?\.(\d+))(\..+)?$/.exec(path) ?? [];
  if (!own || !entry) return own;
  const name = valueAt(scenario, `${entry}.name`);
  const list = fieldAt(scenario, entry.replace(/\.\d+$/, ""));
  const owner =
    typeof name === "string"
      ? name
      : `${fieldAt(scenario, entry)?.label ?? ""} ${Number(index) + (list?.countsFromZero ? 0 : 1)}`;
  return rest ? `${owner}: ${own.toLowerCase()}` : owner;
}
