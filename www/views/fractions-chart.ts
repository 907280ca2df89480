import type { Picture } from "#wasm";

/** Returns a bar chart of named fractions of a whole. */
export function fractionsChart(
  xLabel: string,
  yLabel: string,
  parts: [name: string, share: number][],
): Picture {
  return {
    chart: {
      x: { label: xLabel, names: parts.map(([name]) => name) },
      y: { label: yLabel, percent: true, include: [0] },
      series: [{ name: "Share", mark: "bars", style: 0, points: parts.map(([, y], x) => ({ x, y })) }],
    },
  };
}
