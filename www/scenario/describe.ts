// Describes a scenario's inputs as text, including the defaults that it omits. The engine must be loaded.
import type { Field } from "#wasm";
import { number } from "../format";
import { deepEqual, isDraft, valueAt, type Draft, type Value } from "./draft";
import {
  childrenOf,
  entryIdentifier,
  fieldAt,
  fieldsOf,
  numberOf,
  quantityText,
  standaloneLabel,
} from "./fields";

const MAX_ENTRIES = 100;

export interface InputDescription {
  path: string;
  label: string;
  text: string;
  /** Whether the scenario sets it. */
  isExplicit: boolean;
  /** The full value, where `text` only summarises it, as for a file. */
  contents?: Value;
}

/** Context that a view supplies, beyond the field declarations. */
export interface DescriptionContext {
  timeUnit: string;
  /** Returns the effective value of an omitted number that has no fixed default. */
  effectiveDefault: (path: string) => number | undefined;
}

export function fileText(file: Value | undefined): string {
  const size = (bytes: number): string =>
    bytes < 1e6 ? `${number(bytes / 1e3, 2)} kB` : `${number(bytes / 1e6, 3)} MB`;
  if (file instanceof Blob) return `${file instanceof File ? file.name : "A file"}, ${size(file.size)}`;
  if (!isDraft(file)) return "No file yet";
  if (typeof file.text === "string")
    return `${typeof file.name === "string" ? file.name : "Text"}, ${size(file.text.length)}`;
  return typeof file.path === "string" ? file.path : "Not a file";
}

function valueText(value: Value | undefined, field: Field, timeUnit: string): string {
  const { kind } = field;
  const numeric = numberOf(value, field);
  if (numeric !== undefined) return quantityText(numeric, field, timeUnit);
  if (value === undefined) return kind.type === "number" || kind.type === "flag" ? "automatic" : "none";
  if (value === null) return "infinite";
  if (typeof value === "boolean") return value ? "on" : "off";
  if (typeof value === "string")
    return (kind.type === "choice" && kind.choices.find((choice) => choice.value === value)?.label) || value;
  if (kind.type === "files") return Object.keys(value).join(", ");
  if (!Array.isArray(value) || kind.type !== "list") return fileText(value);
  const first = value.slice(0, 8).map((entry) => valueText(entry, kind.item, timeUnit));
  return (first.join("; ") || "none") + (value.length > 8 ? `, and ${value.length - 8} more` : "");
}

/** Describes every input. The keys match across scenarios, even if list entries were added or removed. */
export function describeInputs(
  scenario: Draft,
  { timeUnit, effectiveDefault }: DescriptionContext,
): Map<string, InputDescription> {
  const descriptions = new Map<string, InputDescription>();
  const visit = (field: Field, path: string, key: string): void => {
    const [{ kind }, value] = [field, valueAt(scenario, path)];
    const label = standaloneLabel(scenario, path) ?? field.label;
    const add = (text: string, contents?: Value): void => {
      descriptions.set(descriptions.has(key) ? path : key, {
        path,
        label,
        text,
        contents,
        isExplicit: value !== undefined,
      });
    };
    if (kind.type === "variant")
      add(kind.variants.find((variant) => variant.value === valueAt(scenario, `${path}.kind`))?.label ?? "");
    const isOptional = kind.type === "object" && !field.isSection && !field.required;
    // An optional object with required fields needs no "on" entry, because those fields show that it is on.
    if (isOptional && !kind.fields.some(({ required }) => required)) add(value === undefined ? "off" : "on");
    if (kind.type === "object" || kind.type === "variant") {
      if (!isOptional || value !== undefined)
        for (const child of childrenOf(field, path, scenario))
          visitAt(`${path}.${child.key}`, `${key}.${child.key}`);
    } else if (
      kind.type === "list" &&
      (kind.item.kind.type === "object" || field.entryLabels) &&
      !isDraft(value)
    ) {
      const entries = Array.isArray(value) ? value : [];
      entries
        .slice(0, MAX_ENTRIES)
        .forEach((entry, index) => visitAt(`${path}.${index}`, `${key}.${entryIdentifier(entry) || index}`));
      if (entries.length > MAX_ENTRIES)
        add(`${entries.length - MAX_ENTRIES} more`, entries.slice(MAX_ENTRIES));
    } else {
      const effective =
        value === undefined ? (field.default === undefined ? effectiveDefault(path) : field.default) : value;
      add(valueText(effective, field, timeUnit), typeof effective === "object" ? effective : undefined);
    }
  };
  const visitAt = (path: string, key = path): void => {
    const field = fieldAt(scenario, path);
    // Skip the fields that identify a list entry: they already appear in the labels of its other fields.
    if (field && !/\.\d+\.(name|block|from|to)$/.test(path)) visit(field, path, key);
  };
  for (const { key } of fieldsOf(scenario)) if (key !== "title" && key !== "description") visitAt(key);
  return descriptions;
}

/** Describes a change, as in "318.15 K → 308.15 K". Returns undefined if nothing changed. */
export function changeText(
  before: InputDescription | undefined,
  after: InputDescription | undefined,
): string | undefined {
  const [old, now] = [before?.text ?? "none", after?.text ?? "none"];
  if (old !== now) return old === "none" ? `added: ${now}` : now === "none" ? "removed" : `${old} → ${now}`;
  return deepEqual(before?.contents, after?.contents) ? undefined : `${old}, with other contents`;
}
