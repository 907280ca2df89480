// The reliability and hazard figures common to all models.
import type { CurvePoint, Datum, Rule, Series } from "#wasm";
import type { Report } from "../engine/types";
import { count } from "../format";
import type { Figure } from "../plots/figure";
import { figureCard } from "../plots/figure-element";
import { convert, shownUnit } from "../units";
import type { Card, CardContext } from "./view";

export function curve(name: string, style: number, points: CurvePoint[]): Series {
  return {
    name,
    style,
    mark: "line",
    points: points.map(({ time, value, low, high }): Datum => ({ x: time, y: value, low, high })),
  };
}

function withPinned({ report, pinned }: CardContext, name: string, key: "reliability" | "hazard"): Series[] {
  return [
    curve(name, 0, report[key]),
    ...pinned.map((design) => curve(design.name, design.style, design.report[key])),
  ];
}

function curveNote({ report }: CardContext): string {
  if (report.reliability.length === 0) return "Curves are turned off, under Solver.";
  if (report.isBound) return "The curve is a bound: the truth may lie anywhere in the shaded part.";
  if (!report.trials && report.confidence) return "The band shows the uncertainty.";
  if (report.curveMethod === "exact") return "The curve is exact.";
  return `Sampled from ${count(report.trials ?? 0)} simulated chips; the band shows the uncertainty.`;
}

/** Returns a reference line at the field age equivalent to the stress tests, if the lifetime is based on any. */
export function testCoverageRule(report: Report): Rule[] {
  const years =
    report.model === "qualification"
      ? report.coveredYears
      : report.model === "chip"
        ? report.calibration?.coveredYears
        : undefined;
  return years === undefined ? [] : [{ label: "Tested", at: years }];
}

export function reliabilityFigure(context: CardContext, others: Series[] = [], name = "This chip"): Figure {
  const { mttf, timeUnit } = context.report;
  return {
    title: "Reliability",
    caption: `The share of such chips still working at each age. ${curveNote(context)}`,
    picture: {
      chart: {
        x: { label: `Time (${timeUnit})`, include: [0] },
        y: { label: "Still working", include: [0, 1], percent: true },
        series: [...withPinned(context, name, "reliability"), ...others],
        rules: [{ label: "Mean life", at: mttf.value }, ...testCoverageRule(context.report)],
      },
    },
  };
}

function hazardFigure(context: CardContext): Figure {
  const { hazard, timeUnit } = context.report;
  const perShownUnit = (rate: number | null | undefined): number => (rate ?? 0) / convert(1, timeUnit);
  const series = withPinned(context, "Hazard", "hazard").map((line) => ({
    ...line,
    points: line.points.map(({ x, y, low, high }) => ({
      x,
      y: perShownUnit(y),
      low: perShownUnit(low),
      high: perShownUnit(high ?? y),
    })),
  }));
  // Use a log axis if the hazard starts very high, which would flatten the rest of a linear plot.
  const log = (hazard[0]?.value ?? 0) > 30 * (hazard.at(-1)?.value ?? 0);
  return {
    title: "Hazard",
    caption:
      "How fast the chips that still work are failing. A rising curve means wear-out; a flat one, that age does not matter.",
    picture: {
      chart: {
        x: { label: `Time (${timeUnit})`, include: [0] },
        y: { label: `Failures per ${shownUnit(timeUnit).replace(/s$/, "")}`, include: [0], log },
        series,
      },
    },
  };
}

export const hazardCard: Card = {
  name: "hazard",
  render: (context) => figureCard(hazardFigure(context), context.dark),
};
