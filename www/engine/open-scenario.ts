import type {
  HeatField,
  HotspotFiles,
  SensitivityParameters,
  Notice,
  Question,
  Scene,
  SamplePath,
} from "#wasm";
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

  private query<Answer>(question: Question): Promise<Answer> {
    return this.job.call(this.worker, { name: "answer", input: question }) as Promise<Answer>;
  }

  samplePath(chip: number): Promise<SamplePath> {
    return this.query({ story: { chip } });
  }

  scene(chip: number, time: number): Promise<Scene> {
    return this.query({ scene: { chip, time } });
  }

  heatField(): Promise<HeatField> {
    return this.query({ heatField: {} });
  }

  hotspotFiles(): Promise<HotspotFiles> {
    return this.query({ hotspotFiles: {} });
  }

  sensitivityParameters(): Promise<SensitivityParameters> {
    return this.query({ levers: {} });
  }

  agingTable(): Promise<string> {
    return this.query({ agingTable: {} });
  }

  /** Returns notices on the parts of the scenario that the aging table cannot represent. */
  agingTableNotices(): Promise<Notice[]> {
    return this.query({ agingTableNotices: {} });
  }

  /** Frees the scenario. Pending queries never settle. */
  close(): void {
    this.job.close();
  }
}

/** Loads a scenario for a single query. Aborting rejects immediately with the signal's reason. */
export function queryOnce<Answer>(
  scenario: unknown,
  query: (opened: OpenScenario) => Promise<Answer>,
  signal?: AbortSignal,
): Promise<Answer> {
  const finished = new AbortController();
  return new Promise<Answer>((resolve, reject) => {
    signal?.throwIfAborted();
    const opened = new OpenScenario(scenario);
    finished.signal.addEventListener("abort", () => opened.close());
    signal?.addEventListener("abort", () => reject(signal.reason as Error), { signal: finished.signal });
    query(opened).then(resolve, reject);
  }).finally(() => finished.abort());
}

/** Exports a single-die chip, with its edits, as a HotSpot floorplan and power trace.
 * Rejects with a `ScenarioError` if the input is invalid. */
export function hotspotFiles(
  scenario: ScenarioOf<ModelName> | string,
  options: { signal?: AbortSignal } = {},
): Promise<HotspotFiles> {
  return queryOnce(scenario, (opened) => opened.hotspotFiles(), options.signal);
}
