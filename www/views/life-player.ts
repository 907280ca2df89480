// One simulated chip's life, played on a map of its parts.
import type { HeatMap, Scene, Story } from "#wasm";
import { html, type PropertyValues, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { defineOnce, PartElement } from "../part-element";
import { OpenScenario } from "../engine/open-scenario";
import { asError } from "../engine/types";
import { errorText } from "../form/parts";
import { number } from "../format";
import type { Figure } from "../plots/figure";
import { figureCard } from "../plots/figure-element";
import { Playback } from "./playback";
import type { CardContext } from "./view";

const SECONDS = 10;
const MOST_LABELS = 150;

/** The parts, as they are in a new chip. */
export interface Stage {
  boxes: HeatMap["boxes"];
  name: (index: number) => string;
  values: number[];
  /** What the colours show, with its unit. */
  quantity: string;
}

class LifePlayer extends PartElement {
  @property({ attribute: false }) context!: CardContext;
  @property({ attribute: false }) stage!: Stage;
  @state() private shown: { stage: Stage; story: Story; scene: Scene; time: number } | undefined;
  @state() private fault = "";
  private readonly playback = new Playback(
    this,
    () => SECONDS,
    () => void this.fetchScene(),
  );
  private chip = 0;
  private open: { opened: OpenScenario; stage: Stage; story?: Story; busy?: boolean } | undefined;
  private openedFor: CardContext["scenario"] | undefined;

  override connectedCallback(): void {
    super.connectedCallback();
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.open?.opened.close();
    this.open = this.openedFor = undefined;
  }

  protected override willUpdate(changed: PropertyValues): void {
    super.willUpdate(changed);
    if (this.context.scenario !== this.openedFor && this.isConnected) void this.fetchStory();
  }

  private async fetchStory(): Promise<void> {
    const { scenario } = this.context;
    if (scenario !== this.openedFor) this.open?.opened.close();
    const opened = (scenario === this.openedFor && this.open?.opened) || new OpenScenario(scenario);
    const open: typeof this.open = { opened, stage: this.stage };
    [this.open, this.openedFor, this.fault] = [open, scenario, ""];
    try {
      open.story = await opened.story(this.chip);
      await this.fetchScene();
    } catch (thrown) {
      this.fault = asError(thrown).message;
    }
  }

  /** One scene is asked for at a time, so a slow chip skips frames instead of falling behind. */
  private async fetchScene(): Promise<void> {
    const { open } = this;
    if (!open?.story || open.busy) return;
    open.busy = true;
    for (let position; position !== this.playback.position && open === this.open;) {
      position = this.playback.position;
      const time = position * open.story.end;
      this.shown = {
        stage: open.stage,
        story: open.story,
        scene: await open.opened.scene(this.chip, time),
        time,
      };
    }
    open.busy = false;
  }

  private readonly nextFailure = (): void => {
    const { failures = [], end = 1 } = this.shown?.story ?? {};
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

  private figure(): Figure {
    const { boxes, name, quantity, values: fresh } = this.shown?.stage ?? this.stage;
    const values = this.shown?.scene.values ?? fresh;
    const text = (value: number | null | undefined, digits: number): string =>
      typeof value === "number" ? number(value, digits) : "";
    return {
      title: "One chip's life",
      caption:
        "A single simulated chip. As parts fail, their work moves to the rest, which run hotter and age faster.",
      picture: {
        heatMap: {
          boxes,
          values,
          scale: { label: quantity, include: this.shown?.story.range ?? [] },
          labels: values.length > MOST_LABELS ? [] : values.map((value) => text(value, 3)),
        },
      },
      describeCell: (index) => [
        name(index),
        values[index] === null ? "Failed" : `${quantity}: ${text(values[index], 4)}`,
      ],
      table: () => ({
        columns: ["Part", quantity],
        rows: values.map((value, index) => [name(index), value ?? "failed"]),
      }),
    };
  }

  protected override render(): TemplateResult {
    const { story, scene, time = 0 } = this.shown ?? {};
    const now = `${number(time, 4)} ${this.context.report.timeUnit}`;
    const ended = story !== undefined && time >= story.end;
    const controls = html`${this.playback.controls(now)}
      <div class="controls">
        <button type="button" ?disabled=${ended} @click=${this.nextFailure}>Next failure</button>
        <button type="button" @click=${this.anotherChip}>Another chip</button>
      </div>
      <p class="scene"><b>${ended ? "Dead at" : "At"} ${now}.</b> ${ended ? story.cause : scene?.caption}</p>
      ${errorText("life", this.fault ? [this.fault] : [])}`;
    return figureCard(this.figure(), this.context.dark, controls);
  }
}

defineOnce("corelife-life-player", LifePlayer);

export function lifePlayer(context: CardContext, stage: Stage): TemplateResult {
  return html`<corelife-life-player .context=${context} .stage=${stage}></corelife-life-player>`;
}
