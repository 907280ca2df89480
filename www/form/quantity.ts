// Converts typed text, with or without a unit, to a field's value. The engine must be loaded.
import { convertUnit, type Field } from "#wasm";
import { unitsOf } from "../scenario/fields";
import { convert } from "../units";
import { fieldText, parseNumber, splitUnit } from "./parse-number";
import type { TypedInput } from "./state";

export interface ParsedQuantity {
  value?: number | string | null;
  typed: TypedInput;
}

/** The engine flags a temperature below this as implausible, unless its unit is explicit. */
const MIN_PLAUSIBLE_KELVIN = 200;

const OTHER_UNITS: Record<string, string | undefined> = {
  K: "°C or °F",
  m: "mm or µm",
  "m²": "mm²",
  s: "ms or minutes",
  hours: "days or years",
  days: "hours or years",
  years: "months or hours",
  W: "mW",
  V: "mV",
  "per hour": "FIT",
};

function wrongUnitMessage(typedUnit: string, own: string): string {
  if (!own) return `This takes a plain number, without “${typedUnit}”.`;
  const others = OTHER_UNITS[own];
  return `“${typedUnit}” does not convert to ${own}.${others ? ` Other units do, such as ${others}.` : ""}`;
}

/** Parses `text` into a value in the field's own unit, or reports why it is invalid. */
export function parseQuantity(field: Field, timeUnit: string, text: string): ParsedQuantity {
  const range = field.kind.type === "number" ? field.kind.range : undefined;
  const [own, shown] = unitsOf(field, timeUnit);
  const { digits, unit } = splitUnit(text) ?? { digits: text, unit: shown === own ? "" : shown };
  const inOwnUnit = (value: number): number | undefined =>
    unit ? convertUnit(value, unit, own, field.isDifference ?? false) : value;
  const invalid = (parseError: string, interpretations?: number[]): ParsedQuantity => ({
    typed: { text, parseError, interpretations },
  });
  const parsed = parseNumber(digits, range !== undefined && range.max <= 1);
  if (parsed.type === "empty") return { typed: { text } };
  if (parsed.type === "invalid")
    return invalid(`“${text.trim()}” is not a number. Write it like 12, 0.5 or 1e-3.`);
  if (inOwnUnit(1) === undefined) return invalid(wrongUnitMessage(unit, own));
  if (parsed.type === "ambiguous") {
    const interpretations = parsed.readings.flatMap((candidate) => inOwnUnit(candidate) ?? []);
    return invalid(`“${text.trim()}” can be read in two ways. Which do you mean?`, interpretations);
  }
  const value = inOwnUnit(parsed.value) ?? parsed.value;
  if (!Number.isFinite(value))
    return range?.endless && value > 0
      ? { value: null, typed: { text } }
      : invalid("This cannot be infinite.");
  const inShownUnit = Number(convert(value, own, shown).toPrecision(7));
  const converted =
    inShownUnit === Number(parsed.value.toPrecision(7)) ? undefined : `${fieldText(inShownUnit)} ${shown}`;
  const keepsUnit = unit !== "" && own === "K" && !field.isDifference && value < MIN_PLAUSIBLE_KELVIN;
  return { value: keepsUnit ? `${value} K` : value, typed: { text, converted } };
}
