// A figure: a picture with its title, caption, data table and interactions.
import type { Chart, Picture } from "#wasm";

/** An axis or column states its unit at the end of its label. */
export const UNIT_SUFFIX = /\((\w+)\)$/;

export type Cell = string | number | null;

export interface Table {
  columns: string[];
  rows: Cell[][];
}

export interface Figure {
  title: string;
  /** What to notice, in a sentence or two. */
  caption: string;
  picture: Picture;
  /** Builds the data table on demand. The default is a chart's own points. */
  table?: () => Table;
  /** Returns the tooltip lines for a heat map cell. */
  describeCell?: (index: number) => string[];
  /** Handles a click on a heat map cell. The same action must also be available by keyboard. */
  onCell?: (index: number) => void;
}

function chartTable({ x, y, series }: Chart): Table {
  const hasMultipleSeries = series.length > 1;
  const hasBounds = series.some(({ points }) => points.some(({ low }) => typeof low === "number"));
  // Unit conversion reads the unit at the end of a column's heading, so the bounds need it too.
  const unit = UNIT_SUFFIX.exec(y.label ?? "")?.[0] ?? "";
  return {
    columns: [
      ...(hasMultipleSeries ? ["Series"] : []),
      x.label ?? "",
      y.label ?? "",
      ...(hasBounds ? [`Low ${unit}`.trim(), `High ${unit}`.trim()] : []),
    ],
    rows: series.flatMap(({ name, points }) =>
      points.map((point) => [
        ...(hasMultipleSeries ? [name] : []),
        x.names?.[point.x] ?? point.x,
        point.y,
        ...(hasBounds ? [point.low ?? null, point.high ?? null] : []),
      ]),
    ),
  };
}

export function tableOf({ table, picture }: Figure): Table {
  return table?.() ?? ("chart" in picture ? chartTable(picture.chart) : { columns: [], rows: [] });
}
