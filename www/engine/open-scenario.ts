import type { HeatField, HotspotFiles, Levers, Notice, Question, Scene, Story } from "#wasm";
import { pickWorkers, type PoolWorker } from "./pool";
import { RemoteJob } from "./remote-job";
import type { ModelName, ScenarioOf } from "./types";

/** Keeps a scenario loaded in one worker, for queries other than its report. */
export class OpenScenario {
  private readonly job: RemoteJob;
  private readonly worker = pickWorkers(1)[0] as PoolWorker;

  constructor(scenario: unknown) {
    this.job = new RemoteJob(scenario);
  }

  private ask<Answer>(question: Question): Promise<Answer> {
    return this.job.call(this.worker, { name: "answer", input: question }) as Promise<Answer>;
  }

  story(chip: number): Promise<Story> {
    return this.ask({ story: { chip } });
  }

  scene(chip: number, time: number): Promise<Scene> {
    return this.ask({ scene: { chip, time } });
  }

  heatField(): Promise<HeatField> {
    return this.ask({ heatField: {} });
  }

  hotspotFiles(): Promise<HotspotFiles> {
    return this.ask({ hotspotFiles: {} });
  }

  levers(): Promise<Levers> {
    return this.ask({ levers: {} });
  }

  agingTable(): Promise<string> {
    return this.ask({ agingTable: {} });
  }

  /** Returns notices on the parts of the scenario that the aging table cannot represent. */
  agingTableNotices(): Promise<Notice[]> {
    return this.ask({ agingTableNotices: {} });
  }

  /** Frees the scenario. Pending queries never settle. */
  close(): void {
    this.job.close();
  }
}

/** Loads a scenario for a single query. Aborting rejects immediately with the signal's reason. */
export function askOnce<Answer>(
  scenario: unknown,
  ask: (opened: OpenScenario) => Promise<Answer>,
  signal?: AbortSignal,
): Promise<Answer> {
  const answered = new AbortController();
  return new Promise<Answer>((resolve, reject) => {
    signal?.throwIfAborted();
    const opened = new OpenScenario(scenario);
    answered.signal.addEventListener("abort", () => opened.close());
    signal?.addEventListener("abort", () => reject(signal.reason as Error), { signal: answered.signal });
    ask(opened).then(resolve, reject);
  }).finally(() => answered.abort());
}

/** Exports a single-die chip, with its edits, as a HotSpot floorplan and power trace.
 * Rejects with a `ScenarioError` if the input is invalid. */
export function hotspotFiles(
  scenario: ScenarioOf<ModelName> | string,
  options: { signal?: AbortSignal } = {},
): Promise<HotspotFiles> {
  return askOnce(scenario, (opened) => opened.hotspotFiles(), options.signal);
}
