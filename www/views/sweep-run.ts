// Lists the numeric fields that can be swept, runs a sweep, and plots it.
import type { Datum, Field } from "#wasm";
import { sweep, type SweepPoint } from "../engine/sweep";
import { ScenarioError } from "../engine/types";
import { childrenOf, fieldAt, labelWithUnit, numberOrDefault, standaloneLabel } from "../scenario/fields";
import { fieldText } from "../form/parse-number";
import { countWithNoun } from "../format";
import type { Figure } from "../plots/figure";
import { withChanges, listAt, numberAt, asScenario, valueAt, type Draft } from "../scenario/draft";
import { coarsened, objectiveLabel, objectivePhrase, objectiveOnly, type Aim } from "./objective";
import type { CardContext } from "./view";

const POINTS = 21;
/** Relative precision of each point. A plot cannot show anything finer. */
const PRECISION = 0.003;
/** Relative precision of the probability of failure. The lifetime derived from it is several times more precise. */
const TAIL_PRECISION = 0.1;
const MAX_LIST_ENTRIES = 12;

export interface SweepField {
  path: string;
  field: Field;
  isInteger: boolean;
}

export function sweepFields(field: Field, path: string, scenario: Draft): SweepField[] {
  const { kind } = field;
  if (kind.type === "number")
    return [
      {
        path,
        field: { ...field, label: standaloneLabel(scenario, path) ?? field.label },
        isInteger: kind.range.whole,
      },
    ];
  if (kind.type === "list") {
    const entries = listAt(scenario, path).slice(0, MAX_LIST_ENTRIES);
    return entries.flatMap((_, index) => sweepFields(kind.item, `${path}.${index}`, scenario));
  }
  const children = childrenOf(field, path, scenario);
  // Setting one field of an absent object would leave its required fields missing.
  if (valueAt(scenario, path) === undefined && children.some(({ required }) => required)) return [];
  return children.flatMap((child) => sweepFields(child, `${path}.${child.key}`, scenario));
}

function sweepValues(from: number, to: number, isInteger: boolean, log: boolean): number[] {
  const at = (fraction: number): number =>
    log ? from * (to / from) ** fraction : from + (to - from) * fraction;
  const values = Array.from({ length: POINTS }, (_, index) => at(index / (POINTS - 1)));
  return [
    ...new Set(values.map((value) => (isInteger ? Math.round(value) : Number(value.toPrecision(6))))),
  ].sort((a, b) => a - b);
}

function datumOf({ values: [x], report }: SweepPoint, aim: Aim): Datum | undefined {
  const life = aim === "ppmLife" ? report?.requirement?.life : report?.mttf;
  return (
    life && { x: Number(x), y: life.value, low: life.low, high: report?.isBound ? life.value : life.high }
  );
}

function errorOf({ values: [x], problems }: SweepPoint, scenario: Draft): string | undefined {
  const [first] = problems ?? [];
  return (
    first &&
    `At ${fieldText(Number(x))}: ${fieldAt(scenario, first.path)?.label ?? first.path}. ${first.message}`
  );
}

export function sweepFigure(
  { scenario, report, spans }: CardContext,
  { path, field, isInteger }: SweepField,
  values: number[],
  log: boolean,
  aim: Aim,
  results: readonly SweepPoint[],
): Figure {
  const ppm = aim === "ppmLife" ? numberAt(scenario, "requirement.ppm") : undefined;
  const points = results.flatMap((point) => datumOf(point, aim) ?? []);
  const errors = results.flatMap((point) => errorOf(point, scenario) ?? []);
  const target = aim === "ppmLife" ? report.requirement?.time : undefined;
  const current = numberOrDefault(scenario, path) ?? spans[path]?.effectiveDefault;
  const inRange =
    typeof current === "number" &&
    current >= (values[0] ?? Infinity) &&
    current <= (values.at(-1) ?? -Infinity);
  const lives = points.map(({ y }) => y);
  const logY = Math.max(...lives) > 100 * Math.min(...lives);
  const omittedNote =
    errors.length > 0
      ? ` ${countWithNoun(errors.length, "value")} had to be left out. ${errors[0] ?? ""}`
      : "";
  return {
    title: "What if",
    caption: `The ${objectivePhrase(ppm)} as one number changes and all the others stay as they are.${omittedNote}`,
    picture: {
      chart: {
        x: {
          label: labelWithUnit(field, report.timeUnit),
          whole: isInteger,
          log,
          include: errors.length > 0 ? [] : values,
        },
        y: { label: `${objectiveLabel(ppm)} (${report.timeUnit})`, include: [0], log: logY },
        series: [{ name: objectiveLabel(ppm), mark: "lineAndDots", style: 0, points }],
        rules: [
          ...(inRange ? [{ label: "Now", at: current }] : []),
          ...(target ? [{ label: "Required", at: target, horizontal: true }] : []),
        ],
      },
    },
  };
}

export async function runSweep(
  context: CardContext,
  skipWork: Draft | undefined,
  swept: SweepField,
  range: [number, number],
  aim: Aim,
  signal: AbortSignal,
  reportProgress: (fraction: number, figure?: Figure) => void,
): Promise<Figure> {
  const log = !swept.isInteger && Math.min(...range) > 0 && Math.max(...range) >= 100 * Math.min(...range);
  const values = sweepValues(...range, swept.isInteger, log);
  const fastSettings = {
    ...objectiveOnly(aim, context.scenario),
    ...coarsened(context.scenario, PRECISION, TAIL_PRECISION),
  };
  const scenario = asScenario(withChanges(context.scenario, { ...fastSettings, ...skipWork }));
  let results: readonly SweepPoint[] = [];
  const figure = (): Figure => sweepFigure(context, swept, values, log, aim, results);
  const started = performance.now();
  try {
    await sweep(scenario, {
      vary: swept.path,
      values,
      signal,
      onProgress: ({ fraction, points }) => {
        results = points;
        reportProgress(fraction, performance.now() - started > 400 ? figure() : undefined);
      },
    });
  } catch (error) {
    // If every value is rejected, the caption gives the reason.
    if (!(error instanceof ScenarioError) || results.length === 0) throw error;
  }
  return figure();
}
