// Number formatting. It uses a decimal point in every locale, as scenarios and plots do.
import type { Estimate } from "#wasm";

const formats = new Map<string, Intl.NumberFormat>();

function withDigits(value: number, digits: number, keepZeros: boolean): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e10)) {
    const text = value.toExponential(digits - 1).replace("e+", "e");
    return keepZeros ? text : text.replace(/\.?0+e/, (zeros) => (digits > 1 ? "e" : zeros));
  }
  const key = `${digits} ${String(keepZeros)}`;
  const format =
    formats.get(key) ??
    new Intl.NumberFormat("en", {
      minimumSignificantDigits: keepZeros ? digits : 1,
      maximumSignificantDigits: digits,
    });
  formats.set(key, format);
  return format.format(value).replace("-", "−");
}

export const number = (value: number, digits = 4): string => withDigits(value, digits, false);

export const count = (value: number): string => withDigits(value, 16, false);

export const counted = (value: number, noun: string): string =>
  `${count(value)} ${noun}${value === 1 ? "" : "s"}`;

export const percent = (fraction: number, digits = 3): string => `${number(100 * fraction, digits)}%`;

/** Formats the relative change from `base` to `value`, as in "+1.2%". */
export function change(value: number, base: number): string {
  const percents = 100 * (value / base - 1);
  const text = Math.abs(percents).toFixed(Math.abs(percents) < 1 ? 2 : 1);
  return `${Number(text) === 0 ? "" : percents > 0 ? "+" : "−"}${text}%`;
}

export const halfWidth = ({ value, low, high }: Estimate): number => Math.max(high - value, value - low);

/** Formats a value to the significant digits that its confidence interval supports, up to `most`. */
export function estimate(known: Estimate, most = 5): string {
  const supported = Math.floor(Math.log10(known.value)) - Math.floor(Math.log10(halfWidth(known))) + 2;
  return withDigits(known.value, Number.isNaN(supported) ? 1 : Math.min(Math.max(supported, 2), most), true);
}

/** Formats a value with its confidence interval, unless the interval is too narrow to affect the digits shown. */
export function interval(known: Estimate): string {
  if (isWide(known)) return `${number(known.value, 3)} (${number(known.low, 3)} to ${number(known.high, 3)})`;
  return halfWidth(known) < 1e-5 * known.value
    ? estimate(known)
    : `${estimate(known)} ± ${number(halfWidth(known), 2)}`;
}

/** Formats an approximate duration, as in "3 min". */
export function duration(seconds: number): string {
  if (seconds < 90) return `${seconds < 20 ? Math.ceil(seconds) : 5 * Math.round(seconds / 5)} s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  return seconds < 172_800 ? `${Math.round(seconds / 3600)} hours` : `${number(seconds / 86_400, 2)} days`;
}

/** Formats a probability of failure: as a percentage from 1% up, and in ppm below that. */
export const failedShare = (share: number, digits = 3): string =>
  share >= 0.01 ? percent(share, digits) : `${number(1e6 * share, digits)} ppm`;

/** Whether an interval is too wide, and therefore too asymmetric, to be written with "±". */
export const isWide = (known: Estimate): boolean => halfWidth(known) > 0.2 * Math.abs(known.value);

/** Returns a formatter that aligns a column: three significant digits at the median, or four if all are close. */
export function columnFormat(values: number[]): (value: number) => string {
  const sizes = values
    .map(Math.abs)
    .filter((size) => size > 0 && size < Infinity)
    .sort((a, b) => a - b);
  const [least = 1, low = 1, typical = 1, most = 1] = [0, 0.1, 0.5, 1].map(
    (part) => sizes[Math.round(part * (sizes.length - 1))],
  );
  if (values.every(Number.isInteger)) return count;
  if (typical < 1e-3 || most > 1e9 || low < 1e-3 * typical)
    return (value) => (value ? value.toExponential(2).replace("+", "").replace("-", "−") : "0");
  const digits = least > 0.7 * most ? 4 : 3;
  // Inputs with one or two decimals, such as 358.15 K, are exact and shown in full.
  const exact = [1, 2].find((places) =>
    values.every((value) => Math.abs(value - Number(value.toFixed(places))) <= 1e-12 * Math.abs(value)),
  );
  const decimals = exact ?? Math.max(digits - 1 - Math.floor(Math.log10(typical)), 0);
  const format = new Intl.NumberFormat("en", {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
  });
  return (value) => {
    const text = format.format(exact ? value : Number(value.toPrecision(digits + 2))).replace("-", "−");
    return value > 0 && !/[1-9]/.test(text) ? `< ${format.format(10 ** -decimals)}` : text;
  };
}
