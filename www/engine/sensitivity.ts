// Runs the scenarios that the engine's sensitivity analysis asks for.
import { checkJson, SensitivityAnalysis, type Aim, type Problem, type Sensitivity } from "#wasm";
import { evaluateWithAttachments, type EvaluateOptions } from "./evaluate";
import { loadEngine } from "./load";
import { queryOnce } from "./open-scenario";
import { withGuardedProgress } from "./progress";
import { pack } from "./remote-job";
import { asError, ScenarioError, type ModelName, type ScenarioOf } from "./types";

export type { Aim, Change, Effect, RankedBlock, RankedInput, Sensitivity } from "#wasm";

export interface SensitivityOptions extends Pick<EvaluateOptions, "signal" | "workers"> {
  /** The default is `"ppmLife"` if the scenario has a requirement, and `"meanLife"` otherwise. */
  aim?: Aim;
  /** Called after each run. */
  onProgress?: (progress: { fraction: number }) => void;
}

function problemsOf(error: unknown): Problem[] {
  if (error instanceof ScenarioError) return error.problems;
  throw error;
}

/** Ranks a scenario's inputs, and a chip's blocks, by the effect of a realistic change in each on the lifetime. */
export function sensitivity(
  scenario: ScenarioOf<ModelName> | string,
  options: SensitivityOptions = {},
): Promise<Sensitivity> {
  return withGuardedProgress(options, (guarded) => analyse(scenario, { ...options, ...guarded }));
}

async function analyse(
  scenario: ScenarioOf<ModelName> | string,
  { aim, signal, workers, onProgress }: SensitivityOptions,
): Promise<Sensitivity> {
  if (![undefined, "meanLife", "ppmLife"].includes(aim))
    throw new RangeError('aim must be "meanLife" or "ppmLife".');
  const snapshot = typeof scenario === "string" ? scenario : structuredClone(scenario);
  await loadEngine();
  const parameters = await queryOnce(snapshot, (opened) => opened.sensitivityParameters(), signal);
  try {
    // Text is parsed first, so that its large files become attachments and are not copied for each run.
    const { json, attachments } = pack(
      typeof snapshot === "string" ? JSON.parse(checkJson(snapshot)) : snapshot,
    );
    // If a run fails, the garbage collector frees the analysis.
    const analysis = new SensitivityAnalysis(json, JSON.stringify(parameters), aim);
    for (let next; (next = analysis.nextScenario());) {
      onProgress?.({ fraction: analysis.progress() });
      analysis.record(
        await evaluateWithAttachments(next, attachments, { signal, workers }).catch(problemsOf),
      );
    }
    onProgress?.({ fraction: 1 });
    return analysis.finish();
  } catch (thrown) {
    throw signal?.aborted ? signal.reason : asError(thrown);
  }
}
