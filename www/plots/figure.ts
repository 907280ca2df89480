// A picture with what the page puts around it.
import type { Chart, Picture } from "#wasm";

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
  /** By default, a chart's own points. It is made only when asked for. */
  table?: () => Table;
  /** What to say about a heat map's cell under the pointer. */
  describeCell?: (index: number) => string[];
  /** For a click on such a cell. The keyboard must have another way to the same. */
  onCell?: (index: number) => void;
}

function chartTable({ x, y, series }: Chart): Table {
  const several = series.length > 1;
  const bounded = series.some(({ points }) => points.some(({ low }) => typeof low === "number"));
  // A column is converted by the unit at the end of its heading.
  const unit = / \(\w+\)$/.exec(y.label ?? "")?.[0] ?? "";
  return {
    columns: [
      ...(several ? ["Series"] : []),
      x.label ?? "",
      y.label ?? "",
      ...(bounded ? [`Low${unit}`, `High${unit}`] : []),
    ],
    rows: series.flatMap(({ name, points }) =>
      points.map((point) => [
        ...(several ? [name] : []),
        x.names?.[point.x] ?? point.x,
        point.y,
        ...(bounded ? [point.low ?? null, point.high ?? null] : []),
      ]),
    ),
  };
}

export function tableOf({ table, picture }: Figure): Table {
  return table?.() ?? ("chart" in picture ? chartTable(picture.chart) : { columns: [], rows: [] });
}
