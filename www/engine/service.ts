// The worker side of the protocol.
import start, { Job, Tracker } from "#wasm";
import type { Listener, PlanResult, Request, StageOutcome } from "./protocol";
import { asError, ScenarioError } from "./types";

export function createService(reply: Listener): (request: Request) => void {
  const jobs = new Map<number, Job>();
  const onProgress = (fraction: number): void => reply({ type: "progress", fraction });

  const stageOutcome = (job: Job, samples: Uint8Array): StageOutcome =>
    job.followUp(samples, onProgress) ?? job.report(samples, false);

  function planOf(job: Job): PlanResult {
    const plan = job.plan(onProgress);
    const tracker = new Tracker(plan);
    const samples = tracker.isFinished() ? tracker.samples() : undefined;
    tracker.free();
    return { plan, outcome: samples && stageOutcome(job, samples) };
  }

  async function answer(request: Request): Promise<unknown> {
    if (request.type === "start") {
      await start({ module_or_path: request.module });
      return null;
    }
    const { scenario, call } = request;
    if (scenario) {
      const files = await Promise.all(scenario.attachments.map(readBytes));
      // wasm-bindgen copies a string one character at a time until the first non-ASCII one, so a leading BOM is faster.
      jobs.set(request.job, new Job(`\ufeff${scenario.json}`, files));
    }
    const job = jobs.get(request.job);
    switch (call.name) {
      case "warmUp":
        job?.warmUp(call.input);
        return null;
      case "plan":
        if (job && call.input.withUnusedFields) reply({ type: "unusedFields", paths: job.unusedFields() });
        return (call.input.withPreview ? job?.preview() : null) ?? (job && planOf(job));
      case "run":
        return job?.run(call.input);
      case "followUp":
        return job && stageOutcome(job, call.input);
      case "report":
        return job?.report(call.input.samples, call.input.isStopped);
      case "answer":
        return job?.answer(call.input);
      case "close":
        job?.free();
        jobs.delete(request.job);
        return null;
    }
  }

  return (request) => {
    answer(request).then(
      (output) => reply({ type: "done", output }),
      (thrown: unknown) => {
        const error = asError(thrown);
        reply(
          error instanceof ScenarioError
            ? { type: "refused", problems: error.problems }
            : { type: "crashed", message: error.message, cause: crashCause(error) },
        );
      },
    );
  };
}

/** Classifies a crash. A panic is thrown with its message, so a bare `unreachable` trap means a failed allocation. */
function crashCause(error: Error): "panic" | "memory" | undefined {
  if (error.name === "Panic") return "panic";
  const outOfMemoryPattern = error instanceof WebAssembly.RuntimeError ? /unreachable/ : /memory|allocation/i;
  return outOfMemoryPattern.test(error.message) ? "memory" : undefined;
}

async function readBytes(file: Blob): Promise<Uint8Array> {
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch {
    throw new ScenarioError([
      { path: "", message: "A file has changed or moved since it was chosen. Choose it again." },
    ]);
  }
}
