// Which numbers can be swept, and the sweep itself.
import type { Datum, Field } from "#wasm";
import { evaluate } from "../engine/evaluate";
import { ScenarioError } from "../engine/types";
import { childrenOf, fieldAt, labelWithUnit, numberOrDefault } from "../scenario/fields";
import { fieldText } from "../form/parse-number";
import { counted } from "../format";
import type { Figure } from "../plots/figure";
import { edited, listAt, numberAt, unchecked, valueAt, type Draft } from "../scenario/draft";
import type { CardContext } from "./view";

const POINTS = 21;
/** A plot cannot show a finer precision than this. */
const PRECISION = 0.003;
const MOST_LIST_ENTRIES = 12;

export interface Sweepable {
  path: string;
  field: Field;
  whole: boolean;
}

export function sweepables(field: Field, path: string, scenario: Draft): Sweepable[] {
  const { kind } = field;
  if (kind.type === "number") return [{ path, field, whole: kind.range.whole }];
  if (kind.type === "list") {
    return listAt(scenario, path)
      .slice(0, MOST_LIST_ENTRIES)
      .flatMap((_, index) => {
        const entry = `${kind.item.label} ${index + (field.countsFromZero ? 0 : 1)}`;
        const inner = sweepables(kind.item, `${path}.${index}`, scenario);
        return inner.map((found) => ({
          ...found,
          field: {
            ...found.field,
            label: found.field === kind.item ? entry : `${entry}: ${found.field.label}`,
          },
        }));
      });
  }
  const children = childrenOf(field, path, scenario);
  // An absent object cannot be given one field alone if it needs others.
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

export function sweepFigure(
  { scenario, report, spans }: CardContext,
  { path, field, whole }: Sweepable,
  values: number[],
  log: boolean,
  points: Datum[],
  refusals: string[],
): Figure {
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
    caption: `The mean life as one number changes and all the others stay as they are.${left}`,
    picture: {
      chart: {
        x: {
          label: labelWithUnit(field, report.timeUnit),
          whole,
          log,
          include: refusals.length > 0 ? [] : values,
        },
        y: { label: `Mean life (${report.timeUnit})`, include: [0], log: logLives },
        series: [{ name: "Mean life", mark: "lineAndDots", style: 0, points }],
        rules: inRange ? [{ label: "Now", at: present }] : [],
      },
    },
  };
}

export async function runSweep(
  context: CardContext,
  lighten: Draft | undefined,
  swept: Sweepable,
  range: [number, number],
  signal: AbortSignal,
  show: (fraction: number, figure?: Figure) => void,
): Promise<Figure> {
  const log = !swept.whole && Math.min(...range) > 0 && Math.max(...range) >= 100 * Math.min(...range);
  const values = spaced(...range, swept.whole, log);
  const lightened = edited(context.scenario, lighten ?? {});
  const precision = Math.max(
    ...[context.scenario, lightened].map((scenario) => numberAt(scenario, "solver.precision") ?? PRECISION),
    PRECISION,
  );
  const base = edited(lightened, {
    times: undefined,
    "solver.curves": false,
    "solver.precision": precision,
  });
  const points: Datum[] = [];
  const refusals: string[] = [];
  const figure = (): Figure => sweepFigure(context, swept, values, log, [...points], refusals);
  const started = performance.now();
  for (const [index, x] of values.entries()) {
    try {
      const { mttf } = await evaluate(unchecked(edited(base, { [swept.path]: x })), { signal });
      points.push({ x, y: mttf.value, low: mttf.low, high: mttf.high });
    } catch (error) {
      if (!(error instanceof ScenarioError)) throw error;
      const { path = "", message = "" } = error.problems[0] ?? {};
      refusals.push(`At ${fieldText(x)}: ${fieldAt(base, path)?.label ?? path}. ${message}`);
    }
    show((index + 1) / values.length, performance.now() - started > 400 ? figure() : undefined);
  }
  return figure();
}
