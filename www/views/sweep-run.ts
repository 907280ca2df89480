// Lists the numeric fields that can be swept, runs a sweep, and plots it.
import type { Datum, Field } from "#wasm";
import { sweep, type SweepPoint } from "../engine/sweep";
import { ScenarioError } from "../engine/types";
import { childrenOf, fieldAt, labelWithUnit, numberOrDefault, standaloneLabel } from "../scenario/fields";
import { fieldText } from "../form/parse-number";
import { counted } from "../format";
import type { Figure } from "../plots/figure";
import { edited, listAt, numberAt, unchecked, valueAt, type Draft } from "../scenario/draft";
import { lifeName, lifeWords, onlyFor, type Aim } from "./aim";
import type { CardContext } from "./view";

const POINTS = 21;
/** Relative precision of each point. A plot cannot show anything finer. */
const PRECISION = 0.003;
/** Relative precision of the probability of failure. The lifetime derived from it is several times more precise. */
const TAIL_PRECISION = 0.1;
const MOST_LIST_ENTRIES = 12;

export interface Sweepable {
  path: string;
  field: Field;
  whole: boolean;
}

export function sweepables(field: Field, path: string, scenario: Draft): Sweepable[] {
  const { kind } = field;
  if (kind.type === "number")
    return [
      {
        path,
        field: { ...field, label: standaloneLabel(scenario, path) ?? field.label },
        whole: kind.range.whole,
      },
    ];
  if (kind.type === "list") {
    const entries = listAt(scenario, path).slice(0, MOST_LIST_ENTRIES);
    return entries.flatMap((_, index) => sweepables(kind.item, `${path}.${index}`, scenario));
  }
  const children = childrenOf(field, path, scenario);
  // Setting one field of an absent object would leave its required fields missing.
  if (valueAt(scenario, path) === undefined && children.some(({ required }) => required)) return [];
  return children.flatMap((child) => sweepables(child, `${path}.${child.key}`, scenario));
}

function spaced(from: number, to: number, whole: boolean, log: boolean): number[] {
  const at = (share: number): number => (log ? from * (to / from) ** share : from + (to - from) * share);
  const values = Array.from({ length: POINTS }, (_, index) => at(index / (POINTS - 1)));
  return [...new Set(values.map((value) => (whole ? Math.round(value) : Number(value.toPrecision(6)))))].sort(
    (a, b) => a - b,
  );
}

function datumOf({ values: [x], report }: SweepPoint, aim: Aim): Datum | undefined {
  const life = aim === "ppmLife" ? report?.requirement?.life : report?.mttf;
  return (
    life && { x: Number(x), y: life.value, low: life.low, high: report?.isBound ? life.value : life.high }
  );
}

function refusalOf({ values: [x], problems }: SweepPoint, scenario: Draft): string | undefined {
  const [first] = problems ?? [];
  return (
    first &&
    `At ${fieldText(Number(x))}: ${fieldAt(scenario, first.path)?.label ?? first.path}. ${first.message}`
  );
}

export function sweepFigure(
  { scenario, report, spans }: CardContext,
  { path, field, whole }: Sweepable,
  values: number[],
  log: boolean,
  aim: Aim,
  found: readonly SweepPoint[],
): Figure {
  const ppm = aim === "ppmLife" ? numberAt(scenario, "requirement.ppm") : undefined;
  const points = found.flatMap((point) => datumOf(point, aim) ?? []);
  const refusals = found.flatMap((point) => refusalOf(point, scenario) ?? []);
  const target = aim === "ppmLife" ? report.requirement?.time : undefined;
  const present = numberOrDefault(scenario, path) ?? spans[path]?.unset;
  const inRange =
    typeof present === "number" &&
    present >= (values[0] ?? Infinity) &&
    present <= (values.at(-1) ?? -Infinity);
  const lives = points.map(({ y }) => y);
  const logLives = Math.max(...lives) > 100 * Math.min(...lives);
  const left =
    refusals.length > 0
      ? ` ${counted(refusals.length, "value")} had to be left out. ${refusals[0] ?? ""}`
      : "";
  return {
    title: "What if",
    caption: `The ${lifeWords(ppm)} as one number changes and all the others stay as they are.${left}`,
    picture: {
      chart: {
        x: {
          label: labelWithUnit(field, report.timeUnit),
          whole,
          log,
          include: refusals.length > 0 ? [] : values,
        },
        y: { label: `${lifeName(ppm)} (${report.timeUnit})`, include: [0], log: logLives },
        series: [{ name: lifeName(ppm), mark: "lineAndDots", style: 0, points }],
        rules: [
          ...(inRange ? [{ label: "Now", at: present }] : []),
          ...(target ? [{ label: "Required", at: target, horizontal: true }] : []),
        ],
      },
    },
  };
}

export async function runSweep(
  context: CardContext,
  lighten: Draft | undefined,
  swept: Sweepable,
  range: [number, number],
  aim: Aim,
  signal: AbortSignal,
  show: (fraction: number, figure?: Figure) => void,
): Promise<Figure> {
  const log = !swept.whole && Math.min(...range) > 0 && Math.max(...range) >= 100 * Math.min(...range);
  const values = spaced(...range, swept.whole, log);
  const precision = Math.max(numberAt(context.scenario, "solver.precision") ?? 0, PRECISION);
  const lighter = {
    ...onlyFor(aim, context.scenario),
    "solver.precision": precision,
    "solver.tailPrecision": TAIL_PRECISION,
  };
  const scenario = unchecked(edited(context.scenario, { ...lighter, ...lighten }));
  let found: readonly SweepPoint[] = [];
  const figure = (): Figure => sweepFigure(context, swept, values, log, aim, found);
  const started = performance.now();
  try {
    await sweep(scenario, {
      vary: swept.path,
      values,
      signal,
      onProgress: ({ fraction, points }) => {
        found = points;
        show(fraction, performance.now() - started > 400 ? figure() : undefined);
      },
    });
  } catch (error) {
    // If every value is rejected, the caption gives the reason.
    if (!(error instanceof ScenarioError) || found.length === 0) throw error;
  }
  return figure();
}
