import type { JobHandle, PoolWorker } from "./pool";
import type { Call, Calls, PackedScenario, Update } from "./protocol";
import { asError, ScenarioError } from "./types";

/** Longer text is sent as a blob, which reaches each worker without being copied. */
const MAX_INLINE_TEXT_LENGTH = 100_000;

let nextId = 1;

/** Serialises a scenario, so that the caller may keep modifying it. Its large files are appended to `attachments`. */
export function pack(scenario: unknown, attachments: Blob[] = []): PackedScenario {
  if (typeof scenario === "string") return { json: scenario, attachments };
  const attach = (file: Blob): object => ({ path: `attachment:${attachments.push(file) - 1}` });
  const replace = (_key: string, value: unknown): unknown => {
    if (value instanceof Blob) return attach(value);
    // JSON would turn these into null, which some fields take to mean "never".
    if (typeof value === "number" && !Number.isFinite(value) && value !== Infinity) return String(value);
    const text = (value as { text?: unknown } | null | undefined)?.text;
    return typeof text === "string" && text.length > MAX_INLINE_TEXT_LENGTH
      ? attach(new Blob([text]))
      : value;
  };
  try {
    return { json: JSON.stringify(scenario ?? null, replace), attachments };
  } catch (error) {
    throw new ScenarioError([
      { path: "", message: `The scenario cannot be written as JSON: ${String(error)}` },
    ]);
  }
}

/** A scenario that stays loaded in every worker that has received a call for it. */
export class RemoteJob {
  private readonly handle: JobHandle;
  private readonly workers = new Set<PoolWorker>();
  private closed = false;

  /** `attachments` are the files that the scenario already refers to. */
  constructor(scenario: unknown, attachments: Blob[] = []) {
    this.handle = { id: nextId++, scenario: pack(scenario, [...attachments]) };
  }

  /** Once the job is closed, calls never settle. */
  call<Name extends keyof Calls>(
    worker: PoolWorker,
    call: Call & { name: Name },
    onUpdate?: (update: Update) => void,
  ): Promise<Calls[Name]["output"]> {
    return new Promise((resolve, reject) => {
      if (this.closed) return;
      this.workers.add(worker);
      const report = (update: Update): void => {
        if (!this.closed) onUpdate?.(update);
      };
      worker.call(this.handle, call, report).then(
        (output) => {
          if (!this.closed) resolve(output);
        },
        (error: unknown) => {
          if (!this.closed) reject(asError(error));
        },
      );
    });
  }

  close(): void {
    this.closed = true;
    for (const worker of this.workers) worker.close(this.handle);
    this.workers.clear();
  }
}
