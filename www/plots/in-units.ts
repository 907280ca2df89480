// Converts figures and tables to the display units.
import type { Axis, Picture } from "#wasm";
import { convert, shownUnit } from "../units";
import { UNIT_SUFFIX, type Table } from "./figure";

export const labelInUnits = (label: string): string =>
  label.replace(UNIT_SUFFIX, (_, unit: string) => `(${shownUnit(unit)})`);

export function converterFor(label = ""): (value: number) => number {
  const unit = UNIT_SUFFIX.exec(label)?.[1] ?? "";
  return (value) => convert(value, unit);
}

/** Converts an axis. A logarithmic axis becomes linear in °C, because it cannot pass through zero. */
function axisInUnits({ label = "", include, ...rest }: Axis): Axis {
  const shown = labelInUnits(label);
  return {
    ...rest,
    label: shown,
    include: include?.map(converterFor(label)),
    log: rest.log && !shown.endsWith("(°C)"),
  };
}

export function pictureInUnits(picture: Picture): Picture {
  if ("heatMap" in picture) {
    const { values, scale, field } = picture.heatMap;
    const shown = converterFor(scale.label);
    return {
      heatMap: {
        ...picture.heatMap,
        scale: axisInUnits(scale),
        values: values.map((value) => value && shown(value)),
        field: field && { ...field, values: field.values.map(shown) },
      },
    };
  }
  const { x, y, series, rules } = picture.chart;
  const [convertX, convertY] = [converterFor(x.label), converterFor(y.label)];
  return {
    chart: {
      x: axisInUnits(x),
      y: axisInUnits(y),
      series: series.map((one) => ({
        ...one,
        points: one.points.map(({ x, y, low, high }) => ({
          x: convertX(x),
          y: convertY(y),
          low: low && convertY(low),
          high: high && convertY(high),
        })),
      })),
      rules: rules?.map((rule) => ({ ...rule, at: (rule.horizontal ? convertY : convertX)(rule.at) })),
    },
  };
}

export function tableInUnits({ columns, rows }: Table): Table {
  const converters = columns.map(converterFor);
  return {
    columns: columns.map(labelInUnits),
    rows: rows.map((row) =>
      row.map((cell, column) => (typeof cell === "number" ? (converters[column]?.(cell) ?? cell) : cell)),
    ),
  };
}
