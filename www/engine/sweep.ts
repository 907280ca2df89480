import { Sweep, type Problem } from "#wasm";
import { evaluateWithAttachments, type EvaluateOptions } from "./evaluate";
import { loadEngine } from "./load";
import { withGuardedProgress } from "./progress";
import { pack } from "./remote-job";
import { asError, ScenarioError, type ModelName, type ReportOf, type ScenarioOf } from "./types";

/** A value of a swept field. `null` means infinity ("never"), as for a Weibull scale. */
export type SweptValue = number | string | boolean | null;

export interface SweptField {
  /** The field's path, as in `life.shape` or `workload.0.utilization`. */
  vary: string;
  /** An array, or a string in the command line's syntax: `"1,2,5"`, `"10:20:2"`, `"1:1000:x10"`. */
  values: readonly SweptValue[] | string;
}

/** One point of a sweep: its report, or the validation problems if the scenario is invalid at these values. */
export type SweepPoint<Model extends ModelName = ModelName> = {
  /** One value per swept field. */
  values: SweptValue[];
} & ({ report: ReportOf<Model>; problems?: undefined } | { report?: undefined; problems: Problem[] });

export interface SweepPointsOptions extends SweptField, Pick<EvaluateOptions, "signal" | "workers"> {
  /** A second field, for a two-dimensional grid. It varies fastest. */
  by?: SweptField;
}

export interface SweepOptions<Model extends ModelName = ModelName> extends SweepPointsOptions {
  /** Called after each point, with all points so far. */
  onProgress?: (progress: { fraction: number; points: readonly SweepPoint<Model>[] }) => void;
}

function createSweep(json: string, fields: Partial<SweptField>[]): Sweep {
  const paths = fields.map(({ vary }) => vary);
  if (!paths.every((path) => typeof path === "string"))
    throw new TypeError('Say what to sweep, as in sweep(scenario, { vary: "load", values: [5, 10, 20] }).');
  // Plain JSON would turn NaN into null, which means "never"; `pack` prevents that.
  const lists = fields.map(({ values }) =>
    typeof values === "string" ? JSON.stringify(values) : pack(values).json,
  );
  return new Sweep(json, paths, lists);
}

/** Yields each point with the number of points. The scenario is copied before the first is computed. */
async function* countedPoints(
  scenario: unknown,
  options: Partial<SweepPointsOptions>,
): AsyncGenerator<[SweepPoint, number]> {
  const { by, signal, workers } = options;
  const { json, attachments } = pack(scenario);
  await loadEngine();
  let grid: Sweep | undefined;
  try {
    grid = createSweep(json, by ? [options, by] : [options]);
    for (let index = 0; index < grid.count(); index++) {
      const outcome = await evaluateWithAttachments(grid.scenario(index), attachments, {
        signal,
        workers,
      }).then(
        (report) => ({ report }),
        (error: unknown) => {
          if (error instanceof ScenarioError) return { problems: error.problems };
          throw error;
        },
      );
      yield [{ values: grid.values(index), ...outcome }, grid.count()];
    }
  } catch (thrown) {
    throw signal?.aborted ? signal.reason : asError(thrown);
  } finally {
    grid?.free();
  }
}

/** Like `sweep`, but yields the points one at a time and keeps none, so its memory does not grow with their number. */
export function sweepPoints<Model extends ModelName = ModelName>(
  scenario: ScenarioOf<Model> | string,
  options: SweepPointsOptions,
): AsyncGenerator<SweepPoint<Model>>;
export async function* sweepPoints(
  scenario: unknown,
  options: Partial<SweepPointsOptions> = {},
): AsyncGenerator<SweepPoint> {
  for await (const [point] of countedPoints(scenario, options)) yield point;
}

/**
 * Evaluates a scenario over the values of one or two fields. Rejects with a `ScenarioError` if every point is
 * invalid.
 */
export function sweep<Model extends ModelName = ModelName>(
  scenario: ScenarioOf<Model> | string,
  options: SweepOptions<Model>,
): Promise<SweepPoint<Model>[]>;
export function sweep(scenario: unknown, options: Partial<SweepOptions> = {}): Promise<SweepPoint[]> {
  return withGuardedProgress(options, async ({ signal, onProgress }) => {
    const points: SweepPoint[] = [];
    for await (const [point, count] of countedPoints(scenario, { ...options, signal })) {
      points.push(point);
      onProgress?.({ fraction: points.length / count, points });
    }
    if (points.every(({ problems }) => problems)) throw new ScenarioError(points[0]?.problems ?? []);
    return points;
  });
}
