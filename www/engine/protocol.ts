// The messages between the main thread and a worker. Only one request per worker is in flight at a time.
import type { Problem, Question } from "#wasm";
import type { Report } from "./types";

/** The outcome of a sampling stage: the next stage, or the final report. */
export type StageOutcome = Uint8Array | Report | null;

/** A plan. If it needs no sampling, its outcome is included, which saves an exact result two round trips. */
export interface PlanResult {
  plan: Uint8Array;
  outcome?: StageOutcome;
}

export interface Calls {
  /** The input is the plan. */
  warmUp: { input: Uint8Array; output: null };
  /** With `withPreview`, a model that has a preview report returns it instead of the plan. */
  plan: { input: { withPreview: boolean; withUnusedFields: boolean }; output: PlanResult | Report };
  run: { input: Uint8Array; output: Uint8Array };
  followUp: { input: Uint8Array; output: StageOutcome };
  report: { input: { samples: Uint8Array; isStopped: boolean }; output: Report | null };
  answer: { input: Question; output: unknown };
  close: { input: null; output: null };
}

export type Call = { [Name in keyof Calls]: { name: Name; input: Calls[Name]["input"] } }[keyof Calls];

/** A scenario as JSON, with its large files as separate attachments. */
export interface PackedScenario {
  json: string;
  attachments: Blob[];
}

export type Request =
  | { type: "start"; module: WebAssembly.Module }
  /** `scenario` is sent only with the job's first call to this thread. */
  | { type: "call"; job: number; scenario: PackedScenario | undefined; call: Call };

export type Reply =
  | { type: "done"; output: unknown }
  | { type: "refused"; problems: Problem[] }
  | { type: "crashed"; message: string; cause?: "panic" | "memory" };

/** A message ahead of the reply. The fields without effect come early, so that they arrive even if planning fails. */
export type Update = { type: "progress"; fraction: number } | { type: "unusedFields"; paths: string[] };

/** Receives any number of updates, followed by the reply. */
export type Listener = (message: Reply | Update) => void;
