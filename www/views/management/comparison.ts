// Compares the managed lifetime with uniform throttling at the same performance loss, and with ideal load levelling.
import type { ReportOf } from "../../engine/types";
import { change, percent } from "../../format";
import type { Figure } from "../../plots/figure";
import { timeText } from "../../units";

export function comparison(report: ReportOf<"management">): Figure {
  const { mttf, unmanagedMttf, throttledMttf, levelledMttf, performanceLoss, gainOverThrottling } = report;
  const lifetimes: [name: string, years: number][] = [
    ["Throttled", throttledMttf],
    ["Managed", mttf.value],
    ["Levelled", levelledMttf],
  ];
  const gain = (years: number): number => years / unmanagedMttf - 1;
  return {
    title: "What the policy is worth",
    caption:
      `Merely pausing every thread for ${percent(performanceLoss, 2)} of the time gives ${change(throttledMttf, unmanagedMttf)}, and the policy ${change(1 + gainOverThrottling, 1)} on that. ` +
      `If every core drew the mean power, at no cost, the chip would gain ${change(levelledMttf, unmanagedMttf)}.`,
    picture: {
      chart: {
        x: {
          label: `Beside the unmanaged ${timeText(unmanagedMttf, "years", 3)}`,
          names: lifetimes.map(([name]) => name),
        },
        y: { label: "Life gained", percent: true, include: [0] },
        series: [
          {
            name: "Gain",
            mark: "bars",
            style: 0,
            points: lifetimes.map(([, years], x) => ({ x, y: gain(years) })),
          },
        ],
      },
    },
    table: () => ({
      columns: ["Chip", "Mean life (years)", "Gain (%)"],
      rows: [
        ["Unmanaged", unmanagedMttf, 0],
        ...lifetimes.map(([name, years]) => [name, years, 100 * gain(years)]),
      ],
    }),
  };
}
