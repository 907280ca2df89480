// Sojourn time and response time in each state, where a state is the number of failed cores.
import type { Datum, Series } from "#wasm";
import type { ReportOf } from "../../engine/types";
import { percent } from "../../format";
import type { Figure, Table } from "../../plots/figure";
import type { CardContext } from "../view";

type RedundancyReport = ReportOf<"redundancy">;

const MAX_BARS = 40;
const MAX_POINTS = 600;

function byState(name: string, style: number, values: (number | null)[], hasManyStates: boolean): Series {
  const stride = Math.ceil(values.length / MAX_POINTS);
  const shown = (x: number): boolean => x % stride === 0 || x < 20 || x >= values.length - 20;
  const points = values.flatMap((y, x): Datum[] => (y !== null && shown(x) ? [{ x, y }] : []));
  return { name, style, mark: hasManyStates ? "line" : "bars", points };
}

function stateTable({ sojourn, workingCores, utilization, responseTime, timeUnit }: RedundancyReport): Table {
  return {
    columns: [
      "Failed cores",
      "Working cores",
      `Mean time (${timeUnit})`,
      "Utilization",
      ...(responseTime ? ["Response time (s)"] : []),
    ],
    rows: sojourn.map((time, failed) => [
      failed,
      workingCores[failed] ?? null,
      time,
      utilization[failed] ?? null,
      ...(responseTime ? [responseTime[failed] ?? "infinite"] : []),
    ]),
  };
}

export function sojournFigure({ report, pinned }: CardContext<RedundancyReport>): Figure {
  const others = pinned.map(({ name, style, report }) => ({
    name,
    style,
    sojourn: report.model === "redundancy" ? report.sojourn : [],
  }));
  const hasManyStates = [report, ...others].some(({ sojourn }) => sojourn.length > MAX_BARS);
  return {
    title: "Time in each state",
    caption: `How long the chip runs with each number of failed cores. It spends ${percent((report.sojourn[0] ?? 0) / report.mttf.value, 2)} of its life with none.`,
    picture: {
      chart: {
        x: { label: "Failed cores", whole: true },
        y: { label: `Mean time (${report.timeUnit})`, include: [0], log: hasManyStates },
        series: [
          byState("This chip", 0, report.sojourn, hasManyStates),
          ...others.map(({ name, style, sojourn }) => byState(name, style, sojourn, hasManyStates)),
        ],
      },
    },
    table: () => stateTable(report),
  };
}

export function responseFigure({ report }: CardContext<RedundancyReport>): Figure {
  const times = (report.responseTime ?? []).map((seconds) => (seconds === null ? null : 1000 * seconds));
  const [first = 0, last = 0] = [report.utilization[0], report.utilization.at(-1)];
  return {
    title: "Response time",
    caption:
      `How long a task waits and runs, as the cores' utilization goes from ${percent(first)} to ${percent(last)}.` +
      (times.includes(null) ? " At full load the queue grows without end, so nothing is drawn there." : ""),
    picture: {
      chart: {
        x: { label: "Failed cores", whole: true, include: [0, times.length - 1] },
        y: { label: "Mean response time (ms)", include: [0] },
        series: [byState("Response time", 0, times, times.length > MAX_BARS)],
      },
    },
    table: () => stateTable(report),
  };
}
