// Compares each mode's fraction of the operating time with its fraction of the wear.
import type { MissionFindings, ModeFindings, Series } from "#wasm";
import { nothing } from "lit";
import type { Renderable } from "../../form/state";
import { percent } from "../../format";
import { figureCard } from "../../plots/figure-element";
import { celsius } from "../../units";

/** With more modes than this, the axis shows row numbers because the names do not fit. */
const MAX_NAMES = 12;

export function missionWearCard(mission: MissionFindings | undefined, dark: boolean): Renderable {
  const modes = mission?.modes ?? [];
  if (modes.length < 2) return nothing;
  const excess = ({ wearShare, timeShare }: ModeFindings): number => wearShare - timeShare;
  const worst = modes.reduce((a, b) => (excess(b) > excess(a) ? b : a));
  const isNamed = modes.length <= MAX_NAMES;
  const bars = (name: string, style: number, key: "timeShare" | "wearShare"): Series => ({
    name,
    style,
    mark: "bars",
    points: modes.map((mode, index) => ({ x: isNamed ? index : index + 1, y: mode[key] })),
  });
  const figure = {
    title: "Where the wear comes from",
    caption: `“${worst.name}”, at up to ${celsius(worst.kelvin)}, takes ${percent(worst.timeShare, 2)} of the time on and causes ${percent(worst.wearShare, 2)} of the wear.`,
    picture: {
      chart: {
        x: isNamed
          ? { label: "Mode", names: modes.map(({ name }) => name) }
          : { label: "Row of the mission", whole: true },
        y: { label: "Share", percent: true, include: [0] },
        series: [bars("Of the time on", 0, "timeShare"), bars("Of the wear", 1, "wearShare")],
      },
    },
    table: () => ({
      columns: ["Mode", "Hours", "Hottest (K)", "Share of the time on", "Share of the wear"],
      rows: modes.map(({ name, hours, kelvin, timeShare, wearShare }) => [
        name,
        hours,
        kelvin,
        timeShare,
        wearShare,
      ]),
    }),
  };
  return figureCard(figure, dark);
}
