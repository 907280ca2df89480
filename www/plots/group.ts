// State shared by one calculator's plots: the baseline for showing changes, and one temperature scale.
import type { Picture } from "#wasm";
import { BASELINE_STYLE } from "./style";

export interface PlotGroupMember {
  figure: { picture: Picture } | undefined;
  /** The member's picture from before the latest change. */
  earlier: Picture | undefined;
  draw(): void;
}

const temperatureMap = (picture: Picture | undefined) =>
  picture && "heatMap" in picture && picture.heatMap.scale.label?.endsWith("(K)")
    ? picture.heatMap
    : undefined;

export class PlotGroup {
  readonly members = new Set<PlotGroupMember>();
  /** Describes the plotted scenario, for the captions of exports. */
  subject = "";
  /** The minimum and maximum temperature over all maps, in kelvin. */
  private range: number[] = [];

  /** With `keep`, makes each chart's current curve its baseline for comparison; otherwise clears the baseline. */
  markChange(keep: boolean): void {
    for (const member of this.members) {
      const picture = member.figure?.picture;
      member.earlier = keep && picture && "chart" in picture ? picture : undefined;
    }
  }

  /** Updates the shared temperature range. Call it when a map is changed, added or removed. */
  rescale(): void {
    const members = [...this.members].filter(({ figure }) => temperatureMap(figure?.picture));
    let [min, max] = [Infinity, -Infinity];
    for (const { figure } of members) {
      const { values = [], scale, field } = temperatureMap(figure?.picture) ?? {};
      for (const list of [values, scale?.include ?? [], field?.values ?? []])
        for (const kelvin of list) {
          min = Math.min(min, kelvin ?? min);
          max = Math.max(max, kelvin ?? max);
        }
    }
    if (min === this.range[0] && max === this.range[1]) return;
    this.range = [min, max];
    members.forEach((member) => member.draw());
  }

  onSharedScale(picture: Picture): Picture {
    const map = temperatureMap(picture);
    return map ? { heatMap: { ...map, scale: { ...map.scale, include: this.range } } } : picture;
  }
}

const groups = new WeakMap<Node, PlotGroup>();

/** Returns the plot group of `root`, a calculator's shadow root. */
export function groupOf(root: Node): PlotGroup {
  const group = groups.get(root) ?? new PlotGroup();
  groups.set(root, group);
  return group;
}

/** Adds the first series of `earlier` to a chart as a faint curve, if it differs and has the same axes. */
export function withBaseline(picture: Picture, earlier: Picture | undefined): Picture {
  if (!("chart" in picture) || !earlier || !("chart" in earlier)) return picture;
  const [current, previous] = [picture.chart, earlier.chart];
  const [axes, oldAxes] = [current, previous].map(({ x, y }) => JSON.stringify([x.label, y.label, x.names]));
  const [points, oldPoints] = [current, previous].map(
    ({ series }) => series[0]?.points.map(({ x, y }) => ({ x, y })) ?? [],
  );
  const mark = previous.series[0]?.mark ?? "dots";
  if (
    axes !== oldAxes ||
    mark === "dots" ||
    !oldPoints?.length ||
    JSON.stringify(points) === JSON.stringify(oldPoints)
  )
    return picture;
  return {
    chart: {
      ...current,
      series: [...current.series, { name: "Before", style: BASELINE_STYLE, mark, points: oldPoints }],
    },
  };
}
