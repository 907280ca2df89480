import { defaultWorkers, MAX_WORKERS } from "./pool";
import { withGuardedProgress } from "./progress";
import { RemoteJob } from "./remote-job";
import { Run } from "./run";
import type { ModelName, Progress, Report, ReportOf, ScenarioOf } from "./types";

export type { Progress };

export interface EvaluateOptions<Model extends ModelName = ModelName> {
  /** If it throws, the run stops and the promise rejects with that error. */
  onProgress?: (progress: Progress<Model>) => void;
  /** Aborting rejects the promise immediately with the signal's reason. */
  signal?: AbortSignal;
  /** The number of worker threads. It does not affect the result. The default is one per core, up to 16. */
  workers?: number;
  /** Time limit in seconds. When it expires, the promise resolves to a partial report, whose `complete` is false. */
  timeLimit?: number;
}

type RunOptions = EvaluateOptions & { onUnusedFields?: (paths: string[]) => void };

/** Evaluates a scenario, given as an object or as JSON. Rejects with a `ScenarioError` if the input is invalid. */
export function evaluate<Model extends ModelName = ModelName>(
  scenario: ScenarioOf<Model> | string,
  options?: EvaluateOptions<Model>,
): Promise<ReportOf<Model>>;
export function evaluate(scenario: unknown, options: EvaluateOptions = {}): Promise<Report> {
  return evaluateWithAttachments(scenario, [], options);
}

/** Like `evaluate`, for a scenario that refers to `attachments`. `onUnusedFields` gets the paths of the fields
 * that have no effect, as soon as the scenario has been validated. */
export function evaluateWithAttachments(
  scenario: unknown,
  attachments: Blob[],
  options: RunOptions,
): Promise<Report> {
  return withGuardedProgress(options, (guarded) =>
    runScenario(scenario, attachments, { ...options, ...guarded }),
  );
}

async function runScenario(scenario: unknown, attachments: Blob[], options: RunOptions): Promise<Report> {
  const { signal, workers = defaultWorkers(), timeLimit = Infinity } = options;
  if (typeof timeLimit !== "number" || !(timeLimit >= 0))
    throw new RangeError(
      `timeLimit must be a number of seconds, not ${typeof timeLimit === "string" ? "text" : String(timeLimit)}.`,
    );
  if (!Number.isInteger(workers) || workers < 1 || workers > MAX_WORKERS) {
    throw new RangeError(`workers must be a whole number from 1 to ${MAX_WORKERS}, not ${workers}.`);
  }
  signal?.throwIfAborted();
  const run = new Run(
    new RemoteJob(scenario, attachments),
    performance.now() + 1000 * timeLimit,
    options.onProgress,
    options.onUnusedFields,
  );
  let onAbort = (): void => undefined;
  try {
    return await new Promise<Report>((resolve, reject) => {
      onAbort = () => {
        run.close();
        reject(signal?.reason as Error);
      };
      signal?.addEventListener("abort", onAbort);
      run.finish(workers).then(resolve, reject);
    });
  } finally {
    signal?.removeEventListener("abort", onAbort);
    run.close();
  }
}
