// Base class for players of one simulated lifetime: fetches the sample path and renders the controls.
import type { SamplePath } from "#wasm";
import { html, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { OpenScenario } from "../engine/open-scenario";
import { asError } from "../engine/types";
import { LightDomElement } from "../light-dom-element";
import { timeText } from "../units";
import { Playback } from "./playback";
import type { CardContext } from "./view";

const PLAYBACK_SECONDS = 10;

/** A sample path, with the open scenario and the index of the simulated chip that it came from. */
export interface LoadedPath {
  opened: OpenScenario;
  chip: number;
  samplePath: SamplePath;
}

export abstract class SamplePathPlayer extends LightDomElement {
  @property({ attribute: false }) context!: CardContext;
  @state() protected loaded: LoadedPath | undefined;
  @state() private error = "";
  protected readonly playback = new Playback(
    this,
    () => PLAYBACK_SECONDS,
    () => this.onFrameChange(),
  );
  private chipIndex = 0;
  private opened: OpenScenario | undefined;
  private openedFor: CardContext["scenario"] | undefined;

  /** Called when a new sample path arrives or the playback position changes. */
  protected onFrameChange(): void {
    this.requestUpdate();
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.opened?.close();
    this.openedFor = undefined;
  }

  protected override willUpdate(): void {
    const { scenario } = this.context;
    if (scenario === this.openedFor || !this.isConnected) return;
    this.opened?.close();
    [this.opened, this.openedFor, this.loaded] = [new OpenScenario(scenario), scenario, undefined];
    void this.fetchSamplePath();
  }

  private async fetchSamplePath(): Promise<void> {
    const { opened, chipIndex } = this;
    try {
      if (opened)
        [this.loaded, this.error] = [
          { opened, chip: chipIndex, samplePath: await opened.samplePath(chipIndex) },
          "",
        ];
      this.onFrameChange();
    } catch (thrown) {
      this.error = asError(thrown).message.replace(/^\w+: /, "");
    }
  }

  private readonly nextFailure = (): void => {
    const { failures = [], end = 1 } = this.loaded?.samplePath ?? {};
    const next = failures.find((time) => time > this.playback.position * end) ?? end;
    this.playback.pause();
    this.playback.moveTo((next / end) * (1 + 1e-12));
  };

  private readonly nextChip = (): void => {
    this.chipIndex += 1;
    this.playback.pause();
    this.playback.position = 0;
    void this.fetchSamplePath();
  };

  /** Renders the playback controls. `description` describes the state at `time`. */
  protected controls(samplePath: SamplePath | undefined, time: number, description: string): TemplateResult {
    if (this.error) return html`<p class="note">${this.error}</p>`;
    const now = timeText(time, this.context.report.timeUnit);
    const ended = samplePath !== undefined && time >= samplePath.end;
    return html`${this.playback.controls(now)}
      <div class="controls">
        <button type="button" ?disabled=${ended} @click=${this.nextFailure}>Next failure</button>
        <button type="button" @click=${this.nextChip}>Another chip</button>
      </div>
      <p class="scene">
        <b>${ended ? "Dead at" : "At"} ${now}.</b> ${ended ? samplePath.cause : description}
      </p>`;
  }
}
