import type { Scenario } from "#scenario";
import type { Findings, Problem, Summary } from "#wasm";

export type Report = Summary & Findings;
export type ModelName = Findings["model"];
export type ScenarioOf<Model extends ModelName> = Scenario & { model: Model };
export type ReportOf<Model extends ModelName> = Summary & Extract<Findings, { model: Model }>;

export interface Progress<Model extends ModelName = ModelName> {
  /** The share of the work done, from 0 to 1. It is a forecast, and may step back. */
  fraction: number;
  /** A forecast, once the run has gone on long enough to make one. */
  secondsLeft?: number;
  /** The answer so far, once there is one. */
  report?: ReportOf<Model>;
}

/** The scenario was refused. `problems` holds every fault found, each with its field's path. */
export class ScenarioError extends Error {
  override readonly name = "ScenarioError";

  constructor(readonly problems: Problem[]) {
    super(problems.map(({ path, message }) => (path ? `${path}: ${message}` : message)).join("\n"));
  }
}

/** The engine throws bad input as an array of problems. */
export function asError(thrown: unknown): Error {
  if (Array.isArray(thrown)) return new ScenarioError(thrown as Problem[]);
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}
