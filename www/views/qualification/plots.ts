// Plots of the tests' coverage of the mission, and of the fit to the data (probability and Arrhenius plots).
import type { ConditionFindings, FailedBy, Series } from "#wasm";
import { nothing } from "lit";
import type { ReportOf } from "../../engine/types";
import type { Renderable } from "../../form/state";
import { number } from "../../format";
import type { Figure } from "../../plots/figure";
import { figureCard } from "../../plots/figure-element";
import { celsius } from "../../units";
import type { CardContext } from "../view";

type QualificationReport = ReportOf<"qualification">;

/** The number of series styles left after the mission's. The tables list every condition. */
const MAX_CONDITIONS = 5;
const MAX_BARS = 12;

/** Returns the stress conditions to plot: those with failures, each with a name and a series style. */
function shownConditions({
  conditions,
}: QualificationReport): (ConditionFindings & { name: string; style: number })[] {
  const byVoltage = conditions.some(({ volts }) => volts !== conditions[0]?.volts);
  return conditions
    .filter(({ failures }) => failures > 0)
    .slice(0, MAX_CONDITIONS)
    .map((condition, index) => ({
      ...condition,
      name: celsius(condition.kelvin) + (byVoltage ? `, ${number(condition.volts)} V` : ""),
      style: index + 1,
    }));
}

export function coverage({
  report: { tests, mission, estimates },
  dark,
}: CardContext<QualificationReport>): Renderable {
  const shown = tests.slice(0, MAX_BARS);
  const [first] = tests;
  const years = [mission.years, ...shown.map(({ years }) => years)];
  const log = Math.max(...years) > 50 * Math.min(...years);
  const figure: Figure = {
    title: "What the tests cover",
    caption: first
      ? `An hour at ${celsius(first.kelvin)} wears as much as ${number(first.acceleration, 3)} hours on in the mission${estimates ? ", by the fit" : ""}. The whole mission is ${number(mission.testHours ?? 0)} such hours, and that test ran ${number(first.hours, 6)}.`
      : "",
    picture: {
      chart: {
        x: { label: "", names: ["Mission", ...shown.map(({ name }) => name)] },
        y: { label: "Age (years)", include: [log ? Math.min(...years) / 2 : 0], log },
        series: [{ name: "Age", mark: "bars", style: 0, points: years.map((y, x) => ({ x, y })) }],
        rules: [{ label: "", at: mission.years, horizontal: true }],
      },
    },
    table: () => ({
      columns: ["Test", "Temperature (K)", "Hours", "Acceleration", "Stands for (years)"],
      rows: tests.map(({ name, kelvin, hours, acceleration, years }) => [
        name,
        kelvin,
        hours,
        acceleration,
        years,
      ]),
    }),
  };
  return figureCard(figure, dark);
}

export function probabilityPlot({ report, dark }: CardContext<QualificationReport>): Renderable {
  if (!report.estimates) return nothing;
  const points = (list: FailedBy[]): Series["points"] =>
    list.map(({ hours, failed }) => ({ x: hours, y: failed }));
  const conditions = shownConditions(report);
  const series = conditions.flatMap(({ name, style, ...condition }): Series[] => [
    { name, style, mark: "dots", points: points(condition.points) },
    { name: `Fit, ${name}`, style, mark: "line", points: points(condition.line) },
  ]);
  series.push({ name: "Mission", style: 0, mark: "line", points: points(report.missionLine) });
  const isWeibull = report.estimates.shape !== undefined;
  const minProbability = Math.min(
    0.001,
    ...conditions.flatMap((condition) => condition.points[0]?.failed ?? []),
  );
  const figure: Figure = {
    title: "Probability plot",
    caption: `On ${isWeibull ? "Weibull" : "lognormal"} paper, each test's failures should follow its line. The lines are parallel because one mechanism has one shape.`,
    picture: {
      chart: {
        x: { label: "Time on (hours)", log: true },
        y: { label: "Share failed", weibull: isWeibull, normal: !isWeibull, include: [minProbability] },
        series,
      },
    },
    table: () => ({
      columns: ["Temperature (K)", "Supply (V)", `Own ${isWeibull ? "shape" : "σ"}`, "Hours", "Share failed"],
      rows: report.conditions.flatMap(({ kelvin, volts, ownShape, points }) =>
        points.map(({ hours, failed }) => [kelvin, volts || null, ownShape, hours, failed]),
      ),
    }),
  };
  return figureCard(figure, dark);
}

export function arrheniusPlot({ report, dark }: CardContext<QualificationReport>): Renderable {
  const { estimates, arrhenius, mission, conditions } = report;
  if (!estimates) return nothing;
  const dominantMode = mission.modes.reduce((a, b) => (b.wearShare > a.wearShare ? b : a));
  const failures = shownConditions(report).map(
    ({ name, style, kelvin, points, voltageAcceleration }): Series => ({
      name,
      style,
      mark: "dots",
      points: points.map(({ hours }) => ({ x: 1000 / kelvin, y: hours * voltageAcceleration })),
    }),
  );
  const line = arrhenius.map(({ kelvin, hours: { value, low, high } }) => ({
    x: 1000 / kelvin,
    y: value,
    low,
    high,
  }));
  const isVoltageAdjusted = conditions.some(({ voltageAcceleration }) => voltageAcceleration !== 1);
  const figure: Figure = {
    title: "Arrhenius plot",
    caption: `The median life against temperature, with each test's failures${isVoltageAdjusted ? ", moved to the mission's voltage" : ""}. Its slope is the activation energy. The band widens as it leaves the tests.`,
    picture: {
      chart: {
        x: {
          label: "1000/T (1/K): hotter to the left",
          include: line.flatMap(({ x }) => [x - 0.03, x + 0.03]),
        },
        y: {
          label: "Life (hours)",
          log: true,
          include: line.slice(-1).map(({ high, y }) => Math.min(high, 100 * y)),
        },
        series: [...failures, { name: "Median life", style: 0, mark: "line", points: line }],
        rules: [{ label: `Mission, ${celsius(dominantMode.kelvin)}`, at: 1000 / dominantMode.kelvin }],
      },
    },
    table: () => ({
      columns: ["Temperature (K)", "Supply (V)", "Units", "Failed", "Own median (hours)"],
      rows: conditions.map(({ kelvin, volts, units, failures, medianHours }) => [
        kelvin,
        volts || null,
        units,
        failures,
        medianHours,
      ]),
    }),
  };
  return figureCard(figure, dark);
}
