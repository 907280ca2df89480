// The range of a slider or a sweep. A field's validation limits are usually far wider.

import type { Range } from "#wasm";

export interface SliderRange {
  from: number;
  to: number;
  /** Without a step, the range is logarithmic. */
  step?: number;
  /** The field's effective value when it is omitted and has no fixed default. */
  effectiveDefault?: number;
}

const LOG_STEPS = 100;

export const stepCount = ({ from, to, step }: SliderRange): number =>
  step ? Math.round((to - from) / step) : LOG_STEPS;

export function valueAtPosition(range: SliderRange, position: number): number {
  const { from, to, step } = range;
  return step
    ? Number((from + position * step).toPrecision(12))
    : Number((from * (to / from) ** (position / LOG_STEPS)).toPrecision(3));
}

export function positionOf(range: SliderRange, value: number): number {
  const { from, to, step } = range;
  const position = step
    ? (value - from) / step
    : (LOG_STEPS * Math.log(Math.max(value, from) / from)) / Math.log(to / from);
  return Math.min(Math.max(Math.round(position), 0), stepCount(range));
}

/** Returns a default slider range for a field whose view provides none. */
export function defaultSliderRange(
  { min, max, whole }: Range,
  value: number | undefined,
): SliderRange | undefined {
  if (whole)
    return (value ?? 0) < 100
      ? { from: min, to: Math.min(Math.max(2 * (value ?? 0), min + 8), max), step: 1 }
      : { from: 100, to: Math.min(100 * (value ?? 0), max) };
  if (min === 0 && max === 1) return { from: 0, to: 1, step: 0.01 };
  return value && value > 0 ? { from: Math.max(value / 4, min), to: Math.min(4 * value, max) } : undefined;
}

/** Returns a logarithmic range from `typical / factor` to `typical * factor`. */
export const logRangeAround = (typical: number, factor = 10): SliderRange => ({
  from: typical / factor,
  to: typical * factor,
});
