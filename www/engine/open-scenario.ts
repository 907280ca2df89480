import type { HeatField, Notice, Question, Scene, Story } from "#wasm";
import { pickWorkers, type PoolWorker } from "./pool";
import { RemoteJob } from "./remote-job";

/** Holds a scenario open in one worker, to ask it things besides its report. */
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

  agingTable(): Promise<string> {
    return this.ask({ agingTable: {} });
  }

  /** What that table cannot hold of the scenario. */
  agingTableNotices(): Promise<Notice[]> {
    return this.ask({ agingTableNotices: {} });
  }

  /** Questions still open never settle. */
  close(): void {
    this.job.close();
  }
}
