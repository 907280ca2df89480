// Number formatting. It uses a decimal point in every locale, as scenarios and plots do.
import type { Estimate } from "#wasm";

const formats = new Map<string, Intl.NumberFormat>();

function formatSignificant(value: number, digits: number, keepZeros: boolean): string {
  const magnitude = Math.abs(value);
  if (magnitude !== 0 && (magnitude < 1e-4 || magnitude >= 1e10)) {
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

export const number = (value: number, digits = 4): string => formatSignificant(value, digits, false);

export const count = (value: number): string => formatSignificant(value, 16, false);

export const countWithNoun = (value: number, noun: string): string =>
  `${count(value)} ${noun}${value === 1 ? "" : "s"}`;

export const percent = (fraction: number, digits = 3): string => `${number(100 * fraction, digits)}%`;

/** Formats the relative change from `base` to `value`, as in "+1.2%". */
export function change(value: number, base: number): string {
  const percentChange = 100 * (value / base - 1);
  const text = Math.abs(percentChange).toFixed(Math.abs(percentChange) < 1 ? 2 : 1);
  return `${Number(text) === 0 ? "" : percentChange > 0 ? "+" : "−"}${text}%`;
}

export const halfWidth = ({ value, low, high }: Estimate): number => Math.max(high - value, value - low);

/** Formats a value to the significant digits that its confidence interval supports, up to `max`. */
export function estimate(quantity: Estimate, max = 5): string {
  const supportedDigits =
    Math.floor(Math.log10(quantity.value)) - Math.floor(Math.log10(halfWidth(quantity))) + 2;
  return formatSignificant(
    quantity.value,
    Number.isNaN(supportedDigits) ? 1 : Math.min(Math.max(supportedDigits, 2), max),
    true,
  );
}

/** Formats a value with its confidence interval, unless the interval is too narrow to affect the digits shown. */
export function interval(quantity: Estimate): string {
  if (isWide(quantity))
    return `${number(quantity.value, 3)} (${number(quantity.low, 3)} to ${number(quantity.high, 3)})`;
  return halfWidth(quantity) < 1e-5 * quantity.value
    ? estimate(quantity)
    : `${estimate(quantity)} ± ${number(halfWidth(quantity), 2)}`;
}

/** Formats an approximate duration, as in "3 min". */
export function duration(seconds: number): string {
  if (seconds < 90) return `${seconds < 20 ? Math.ceil(seconds) : 5 * Math.round(seconds / 5)} s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  return seconds < 172_800 ? `${Math.round(seconds / 3600)} hours` : `${number(seconds / 86_400, 2)} days`;
}

/** Formats a probability of failure: as a percentage from 1% up, and in ppm below that. */
export const percentOrPpm = (probability: number, digits = 3): string =>
  probability >= 0.01 ? percent(probability, digits) : `${number(1e6 * probability, digits)} ppm`;

/** Whether an interval is too wide, and therefore too asymmetric, to be written with "±". */
export const isWide = (quantity: Estimate): boolean => halfWidth(quantity) > 0.2 * Math.abs(quantity.value);

/** Returns a formatter that aligns a column: three significant digits at the median, or four if all are close. */
export function columnFormat(values: number[]): (value: number) => string {
  const magnitudes = values
    .map(Math.abs)
    .filter((magnitude) => magnitude > 0 && magnitude < Infinity)
    .sort((a, b) => a - b);
  const [min = 1, low = 1, median = 1, max = 1] = [0, 0.1, 0.5, 1].map(
    (quantile) => magnitudes[Math.round(quantile * (magnitudes.length - 1))],
  );
  if (values.every(Number.isInteger)) return count;
  if (median < 1e-3 || max > 1e9 || low < 1e-3 * median)
    return (value) => (value ? value.toExponential(2).replace("+", "").replace("-", "−") : "0");
  const digits = min > 0.7 * max ? 4 : 3;
  // Inputs with one or two decimals, such as 358.15 K, are exact and shown in full.
  const exactDecimals = [1, 2].find((places) =>
    values.every((value) => Math.abs(value - Number(value.toFixed(places))) <= 1e-12 * Math.abs(value)),
  );
  const decimals = exactDecimals ?? Math.max(digits - 1 - Math.floor(Math.log10(median)), 0);
  const format = new Intl.NumberFormat("en", {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
  });
  return (value) => {
    const text = format
      .format(exactDecimals ? value : Number(value.toPrecision(digits + 2)))
      .replace("-", "−");
    return value > 0 && !/[1-9]/.test(text) ? `< ${format.format(10 ** -decimals)}` : text;
  };
}
