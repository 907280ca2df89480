// Hit testing and tooltip text for plots.
import type { Axis, Chart, Datum, Frame, Scale, Series } from "#wasm";
import { percentOrPpm, number, percent } from "../format";
import type { Figure } from "./figure";

export interface Tooltip {
  /** Horizontal position in CSS pixels. */
  x: number;
  lines: string[];
  /** Whether a vertical cursor line marks the position. */
  hasCursorLine: boolean;
}

const scaleTransform = (scale: Scale, value: number): number => (scale.log ? Math.log(value) : value);

function toPixel(scale: Scale, value: number): number {
  const fraction =
    (scaleTransform(scale, value) - scaleTransform(scale, scale.min)) /
    (scaleTransform(scale, scale.max) - scaleTransform(scale, scale.min));
  return scale.from + fraction * (scale.to - scale.from);
}

const formatAxisValue = (axis: Axis, value: number): string =>
  axis.names?.[value] ??
  (axis.weibull || axis.normal ? percentOrPpm(value) : axis.percent ? percent(value, 4) : number(value, 5));

/** Returns a series' value at `x`. Lines are interpolated; other marks have values only at their points. */
function datumAt({ mark, points }: Series, x: number): Datum | undefined {
  const next = points.findIndex((point) => point.x >= x);
  const [before, after] = [points[next - 1], points[next]];
  if (after?.x === x) return after;
  return mark === "line" && before && after
    ? { x, y: before.y + ((after.y - before.y) * (x - before.x)) / (after.x - before.x) }
    : undefined;
}

function chartTooltip(chart: Chart, frame: Frame, pointer: number): Tooltip | undefined {
  const distance = (point: Datum): number => Math.abs(toPixel(frame.x, point.x) - pointer);
  const points = chart.series
    .flatMap((series) => series.points)
    .filter((point) => !Number.isNaN(distance(point)));
  if (points.length === 0) return undefined;
  const { x } = points.reduce((best, point) => (distance(point) < distance(best) ? point : best));
  const values = chart.series.flatMap((series) => {
    const datum = datumAt(series, x);
    if (!datum) return [];
    const [value, low, high] = [datum.y, datum.low ?? datum.y, datum.high ?? datum.y].map((y) =>
      formatAxisValue(chart.y, y),
    );
    const showsInterval =
      (datum.high ?? 0) - (datum.low ?? 0) > 1e-4 * Math.max(Math.abs(datum.y), chart.y.percent ? 1 : 0);
    return `${series.name}: ${value ?? ""}${showsInterval ? ` (${low ?? ""} to ${high ?? ""})` : ""}`;
  });
  return {
    x: toPixel(frame.x, x),
    lines: [`${chart.x.label ?? ""}: ${formatAxisValue(chart.x, x)}`, ...values],
    hasCursorLine: true,
  };
}

/** Returns the index of the heat map cell at a position in CSS pixels. */
export function cellAt({ picture }: Figure, frame: Frame, x: number, y: number): number | undefined {
  if ("chart" in picture) return undefined;
  const index = picture.heatMap.boxes.findLastIndex(
    ([left, bottom, width, height]) =>
      x >= toPixel(frame.x, left) &&
      x <= toPixel(frame.x, left + width) &&
      y <= toPixel(frame.y, bottom) &&
      y >= toPixel(frame.y, bottom + height),
  );
  return index < 0 ? undefined : index;
}

export function tooltipAt(figure: Figure, frame: Frame, x: number, y: number): Tooltip | undefined {
  if ("chart" in figure.picture) return chartTooltip(figure.picture.chart, frame, x);
  const index = cellAt(figure, frame, x, y);
  const lines = index === undefined ? undefined : figure.describeCell?.(index);
  return lines && { x, lines, hasCursorLine: false };
}
