// Base class for players of one simulated lifetime: fetches the sample path and renders the controls.
import type { Story } from "#wasm";
import { html, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { OpenScenario } from "../engine/open-scenario";
import { asError } from "../engine/types";
import { PartElement } from "../part-element";
import { timeText } from "../units";
import { Playback } from "./playback";
import type { CardContext } from "./view";

const SECONDS = 10;

/** A sample path, with the open scenario and the index of the simulated chip that it came from. */
export interface Told {
  opened: OpenScenario;
  chip: number;
  story: Story;
}

export abstract class StoryPlayer extends PartElement {
  @property({ attribute: false }) context!: CardContext;
  @state() protected told: Told | undefined;
  @state() private fault = "";
  protected readonly playback = new Playback(
    this,
    () => SECONDS,
    () => this.moved(),
  );
  private chip = 0;
  private opened: OpenScenario | undefined;
  private openedFor: CardContext["scenario"] | undefined;

  /** Called when a new sample path arrives or the playback position changes. */
  protected moved(): void {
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
    [this.opened, this.openedFor, this.told] = [new OpenScenario(scenario), scenario, undefined];
    void this.fetchStory();
  }

  private async fetchStory(): Promise<void> {
    const { opened, chip } = this;
    try {
      if (opened) [this.told, this.fault] = [{ opened, chip, story: await opened.story(chip) }, ""];
      this.moved();
    } catch (thrown) {
      this.fault = asError(thrown).message.replace(/^\w+: /, "");
    }
  }

  private readonly nextFailure = (): void => {
    const { failures = [], end = 1 } = this.told?.story ?? {};
    const next = failures.find((time) => time > this.playback.position * end) ?? end;
    this.playback.pause();
    this.playback.moveTo((next / end) * (1 + 1e-12));
  };

  private readonly anotherChip = (): void => {
    this.chip += 1;
    this.playback.pause();
    this.playback.position = 0;
    void this.fetchStory();
  };

  /** Renders the playback controls. `words` describes the state at `time`. */
  protected controls(story: Story | undefined, time: number, words: string): TemplateResult {
    if (this.fault) return html`<p class="note">${this.fault}</p>`;
    const now = timeText(time, this.context.report.timeUnit);
    const ended = story !== undefined && time >= story.end;
    return html`${this.playback.controls(now)}
      <div class="controls">
        <button type="button" ?disabled=${ended} @click=${this.nextFailure}>Next failure</button>
        <button type="button" @click=${this.anotherChip}>Another chip</button>
      </div>
      <p class="scene"><b>${ended ? "Dead at" : "At"} ${now}.</b> ${ended ? story.cause : words}</p>`;
  }
}
