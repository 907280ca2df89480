// Plays one simulated lifetime (a sample path) on a heat map of the chip's parts.
import type { HeatMap, Scene, Story } from "#wasm";
import { html, nothing, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { number } from "../format";
import { defineOnce } from "../part-element";
import type { Figure } from "../plots/figure";
import { figureCard } from "../plots/figure-element";
import { converterFor, labelInUnits } from "../plots/in-units";
import { temperatureText } from "../units";
import { StoryPlayer, type Told } from "./story-player";
import type { CardContext } from "./view";

const MOST_LABELS = 150;

/** The layout and initial values of the chip's parts. */
export interface Stage {
  boxes: HeatMap["boxes"];
  name: (index: number) => string;
  values: number[];
  /** The label of the colour scale, including its unit. */
  quantity: string;
}

class LifePlayer extends StoryPlayer {
  @property({ attribute: false }) stage!: Stage;
  @state() private shown: { stage: Stage; story: Story; scene: Scene; time: number } | undefined;
  /** The sample path for which a frame is being fetched. */
  private fetching: Told | undefined;

  protected override moved(): void {
    void this.fetchScene();
  }

  /** Fetches the current frame. One request runs at a time, so a slow model skips frames rather than lagging. */
  private async fetchScene(): Promise<void> {
    const { told, stage } = this;
    if (!told || told === this.fetching) return;
    this.fetching = told;
    for (let position; position !== this.playback.position && told === this.told;) {
      position = this.playback.position;
      const time = position * told.story.end;
      this.shown = { stage, story: told.story, scene: await told.opened.scene(told.chip, time), time };
    }
    if (told === this.fetching) this.fetching = undefined;
  }

  private figure(): Figure {
    const { boxes, name, quantity, values: fresh } = this.shown?.stage ?? this.stage;
    const values = this.shown?.scene.values ?? fresh;
    const text = (value: number | null | undefined, digits: number): string =>
      typeof value === "number" ? number(converterFor(quantity)(value), digits) : "";
    return {
      title: "One chip's life",
      caption: "As parts fail, their work moves to the rest, which run hotter and age faster.",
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
        values[index] === null ? "Failed" : `${labelInUnits(quantity)}: ${text(values[index], 4)}`,
      ],
      table: () => ({
        columns: ["Part", quantity],
        rows: values.map((value, index) => [name(index), value ?? "failed"]),
      }),
    };
  }

  protected override render(): TemplateResult {
    const { story, scene, time = 0 } = this.shown ?? {};
    const words =
      scene?.caption.replace(/([\d.]+) K\b/, (_, kelvin: string) => temperatureText(Number(kelvin))) ?? "";
    return figureCard(this.figure(), this.context.dark, nothing, this.controls(story, time, words));
  }
}

defineOnce("corelife-life-player", LifePlayer);

export function lifePlayer(context: CardContext, stage: Stage): TemplateResult {
  return html`<corelife-life-player .context=${context} .stage=${stage}></corelife-life-player>`;
}
