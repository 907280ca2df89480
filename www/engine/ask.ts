import type { Question, Scene, Story } from "#wasm";
import { pickLanes, type Lane } from "./pool";
import { RemoteJob } from "./remote-job";

/** Holds a scenario open in one worker, to ask it things besides its report. */
export class Inquiry {
  private readonly job: RemoteJob;
  private readonly lane = pickLanes(1)[0] as Lane;

  constructor(scenario: unknown) {
    this.job = new RemoteJob(scenario);
  }

  private ask<Answer>(question: Question): Promise<Answer> {
    return this.job.call(this.lane, { name: "answer", input: question }) as Promise<Answer>;
  }

  story(chip: number): Promise<Story> {
    return this.ask({ story: { chip } });
  }

  scene(chip: number, time: number): Promise<Scene> {
    return this.ask({ scene: { chip, time } });
  }

  agingTable(): Promise<string> {
    return this.ask({ agingTable: {} });
  }

  /** Questions still open never settle. */
  close(): void {
    this.job.close();
  }
}
