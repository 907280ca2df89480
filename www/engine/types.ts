import type { Scenario } from "#scenario";
import type { Findings, Problem, Summary } from "#wasm";

export type Report = Summary & Findings;
export type ModelName = Findings["model"];
export type ScenarioOf<Model extends ModelName> = Scenario & { model: Model };
export type ReportOf<Model extends ModelName> = Summary & Extract<Findings, { model: Model }>;

export interface Progress<Model extends ModelName = ModelName> {
  /** The fraction of the work done, from 0 to 1. It is an estimate and may decrease. */
  fraction: number;
  /** The estimated time remaining, once the run has lasted long enough to estimate it. */
  secondsLeft?: number;
  /** The interim report, once one is available. */
  report?: ReportOf<Model>;
}

/** The scenario is invalid. `problems` lists every validation error, each with its field's path. */
export class ScenarioError extends Error {
  override readonly name = "ScenarioError";

  constructor(readonly problems: Problem[]) {
    super(problems.map(({ path, message }) => (path ? `${path}: ${message}` : message)).join("\n"));
  }
}

/** Converts a thrown value to an `Error`. For invalid input, the engine throws an array of problems. */
export function asError(thrown: unknown): Error {
  if (Array.isArray(thrown)) return new ScenarioError(thrown as Problem[]);
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}
