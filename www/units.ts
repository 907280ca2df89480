// Display units, shared by all calculators on a page. Scenarios and reports keep their own units.
import type { Estimate } from "#wasm";
import { number } from "./format";

/** An empty string means no conversion: each value is shown in its original unit. */
export interface Units {
  temperature: "" | "°C" | "K";
  time: "" | "years" | "hours";
}

const ZERO_CELSIUS = 273.15;
export const HOURS_IN_YEAR = 8760;
const HOURS_PER_UNIT: Record<string, number | undefined> = { hours: 1, days: 24, years: HOURS_IN_YEAR };

export let units: Units = { temperature: "", time: "" };

/** Dispatches "change" when the display units change. */
export const unitChanges = new EventTarget();

export function chooseUnits(chosen: Partial<Units>): void {
  units = { ...units, ...chosen };
  unitChanges.dispatchEvent(new Event("change"));
}

/** Returns the display unit for a value given in `unit`. */
export const shownUnit = (unit: string): string =>
  (unit === "K" ? units.temperature : HOURS_PER_UNIT[unit] ? units.time : "") || unit;

export function convert(value: number, from: string, to = shownUnit(from)): number {
  if (from === to) return value;
  if (from === "K" || to === "K") return value + (to === "K" ? ZERO_CELSIUS : -ZERO_CELSIUS);
  return (value * (HOURS_PER_UNIT[from] ?? 1)) / (HOURS_PER_UNIT[to] ?? 1);
}

export const convertEstimate = (
  { value, low, high }: Estimate,
  from: string,
  to = shownUnit(from),
): Estimate => ({
  value: convert(value, from, to),
  low: convert(low, from, to),
  high: convert(high, from, to),
});

/** Formats a time in the display unit, as in "1 year" or "2.5 years". */
export function timeText(time: number, unit: string, digits = 4): string {
  const [text, shown] = [number(convert(time, unit), digits), shownUnit(unit)];
  return `${text} ${text === "1" ? shown.replace(/s$/, "") : shown}`;
}

/** Formats a temperature to a tenth of a degree, in `defaultUnit` unless the user has chosen a unit. */
export function temperatureText(kelvin: number, defaultUnit: "K" | "°C" = "K"): string {
  const unit = units.temperature || defaultUnit;
  return `${number(Math.round(10 * convert(kelvin, "K", unit)) / 10, 5)}\u00a0${unit}`;
}

export const celsius = (kelvin: number): string => temperatureText(kelvin, "°C");

/** Formats a temperature in both K and °C, unless the user has chosen a unit. */
export const degrees = (kelvin: number): string =>
  temperatureText(kelvin) + (units.temperature ? "" : ` (${celsius(kelvin)})`);
