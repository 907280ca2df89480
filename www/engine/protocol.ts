// The messages between a thread that asks and a thread that computes. One request is open at a time.
import type { Problem, Question } from "#wasm";
import type { Report } from "./types";

/** What follows a stage of sampling: the next stage, or the final report. */
export type Sequel = Uint8Array | Report | null;

/** A plan with nothing to sample comes with its sequel, which spares an exact answer two trips between threads. */
export interface Planned {
  plan: Uint8Array;
  sequel?: Sequel;
}

export interface Calls {
  /** With the plan. */
  warmUp: { input: Uint8Array; output: null };
  /** With a preview, a model that has one gives that in place of the plan. */
  plan: { input: { withPreview: boolean }; output: Planned | Report };
  run: { input: Uint8Array; output: Uint8Array };
  followUp: { input: Uint8Array; output: Sequel };
  report: { input: { samples: Uint8Array; isStopped: boolean }; output: Report | null };
  answer: { input: Question; output: unknown };
  close: { input: null; output: null };
}

export type Call = { [Name in keyof Calls]: { name: Name; input: Calls[Name]["input"] } }[keyof Calls];

/** A scenario as JSON, with its large files beside it. */
export interface PackedScenario {
  json: string;
  attachments: Blob[];
}

export type Request =
  | { type: "start"; module: WebAssembly.Module }
  /** `scenario` comes with the first call that this thread gets for the job. */
  | { type: "call"; job: number; scenario: PackedScenario | undefined; call: Call };

export type Reply =
  | { type: "done"; output: unknown }
  | { type: "refused"; problems: Problem[] }
  | { type: "crashed"; message: string; cause?: "panic" | "memory" };

/** Progress may come any number of times before the reply. */
export type Listener = (message: Reply | { type: "progress"; fraction: number }) => void;
