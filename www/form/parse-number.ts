// Parses numbers as users type them: with digit grouping, decimal commas, exponents and units.

export type ParsedNumber =
  | { type: "number"; value: number }
  | { type: "empty" }
  | { type: "ambiguous"; readings: [number, number] }
  | { type: "invalid" };

const INFINITY = /^\+?(inf|infinite|infinity|∞|never)$/i;
const NUMBER_PATTERN = /^([+-]?)\s*([\d.,\s'_]+?)\s*(?:(?:e|[x×*]\s*10\s*\^)\s*([+-]?)\s*(\d+))?\s*(%?)$/i;

/** Matches the start of an exponent, which belongs to the number and never starts a unit. */
const EXPONENT = String.raw`e(?=\s*[+−–-]?\s*\d)|[x×*]\s*10\s*\^`;
const WITH_UNIT = new RegExp(
  String.raw`^((?:[\d.,\s'’_+−–-]|${EXPONENT})*\d\.?)\s*(?!${EXPONENT})([^\d\s.,%+−–-].*)$`,
  "i",
);

/** Normalises digits to use a decimal point and no grouping. Returns undefined if they are malformed. */
function normaliseDigits(digits: string): string | undefined {
  if (/^(\d+[.,]?\d*|[.,]\d+)$/.test(digits)) return digits.replace(",", ".");
  const grouped = /^([1-9]\d{0,2}([.,\s'_])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?$/.exec(digits);
  if (grouped) return `${(grouped[1] ?? "").replace(/\D/g, "")}.${grouped[3] ?? ""}`;
  return /^\d+[.,]\d{3}(\s\d{3})*\s\d{1,3}$/.test(digits)
    ? digits.replace(/\s/g, "").replace(",", ".")
    : undefined;
}

/** Parses a number. With `fraction`, a percent sign is accepted: "95%" is 0.95. */
export function parseNumber(typed: string, fraction = false): ParsedNumber {
  // Normalise only full-width characters: NFKC on the whole text would turn superscripts into digits.
  const text = typed
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"))
    .replace(/[−–]/g, "-")
    .replace("’", "'")
    .trim();
  if (text === "") return { type: "empty" };
  if (INFINITY.test(text)) return { type: "number", value: Infinity };
  const [, sign = "", digits = "", powerSign = "", power = "0", percent] =
    (text.length < 400 ? NUMBER_PATTERN.exec(text) : null) ?? [];
  const normalised = normaliseDigits(digits);
  if (normalised === undefined || (percent && !fraction)) return { type: "invalid" };
  const read = (mantissa: string): number =>
    Number(`${sign}${mantissa}e${Number(powerSign + power) - (percent ? 2 : 0)}`);
  if (!Number.isFinite(read(normalised))) return { type: "invalid" };
  if (/^[1-9]\d{0,2},\d{3}$/.test(digits))
    return { type: "ambiguous", readings: [read(digits.replace(",", "")), read(normalised)] };
  return { type: "number", value: read(normalised) };
}

/** Splits "3 mm" into number and unit. The unit starts at the first character that cannot be part of a number. */
export function splitUnit(typed: string): { digits: string; unit: string } | undefined {
  const [, digits, unit] = (typed.length < 400 ? WITH_UNIT.exec(typed.trim()) : null) ?? [];
  return digits && unit ? { digits, unit } : undefined;
}

/** Splits a list at semicolons, or else at spaces. Commas separate too where they cannot be part of one number. */
export function splitList(typed: string): string[] {
  // A word after a space is the unit of the preceding number.
  const items = typed.split(typed.includes(";") ? ";" : /,?\s+(?![^\d\s.+−–-])/).map((item) => item.trim());
  return items
    .flatMap((item) =>
      parseNumber(splitUnit(item)?.digits ?? item).type === "invalid" ? item.split(",") : item,
    )
    .filter((item) => item !== "");
}

/** Formats a number for an input: exact and without grouping, so that it parses back to the same value. */
export function fieldText(value: number): string {
  const size = Math.abs(value);
  const exponential = value.toExponential().replace("e+", "e");
  return size !== 0 && (size < 1e-4 || (size >= 1e6 && exponential.length < String(value).length))
    ? exponential
    : String(value);
}
