// Plays one simulated lifetime (a sample path) on a heat map of the chip's parts.
import type { HeatMap, Scene, SamplePath } from "#wasm";
import { html, nothing, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { number } from "../format";
import { defineOnce } from "../light-dom-element";
import type { Figure } from "../plots/figure";
import { figureCard } from "../plots/figure-element";
import { converterFor, labelInUnits } from "../plots/in-units";
import { temperatureText } from "../units";
import { SamplePathPlayer, type LoadedPath } from "./sample-path-player";
import type { CardContext } from "./view";

const MAX_LABELS = 150;

/** The layout and initial values of the chip's parts. */
export interface PartLayout {
  boxes: HeatMap["boxes"];
  name: (index: number) => string;
  values: number[];
  /** The label of the colour scale, including its unit. */
  quantity: string;
}

class LifePlayer extends SamplePathPlayer {
  @property({ attribute: false }) stage!: PartLayout;
  @state() private shown:
    { stage: PartLayout; samplePath: SamplePath; scene: Scene; time: number } | undefined;
  /** The sample path for which a frame is being fetched. */
  private fetching: LoadedPath | undefined;

  protected override onFrameChange(): void {
    void this.fetchFrame();
  }

  /** Fetches the current frame. One request runs at a time, so a slow model skips frames rather than lagging. */
  private async fetchFrame(): Promise<void> {
    const { loaded, stage } = this;
    if (!loaded || loaded === this.fetching) return;
    this.fetching = loaded;
    for (let position; position !== this.playback.position && loaded === this.loaded;) {
      position = this.playback.position;
      const time = position * loaded.samplePath.end;
      this.shown = {
        stage,
        samplePath: loaded.samplePath,
        scene: await loaded.opened.scene(loaded.chip, time),
        time,
      };
    }
    if (loaded === this.fetching) this.fetching = undefined;
  }

  private figure(): Figure {
    const { boxes, name, quantity, values: initialValues } = this.shown?.stage ?? this.stage;
    const values = this.shown?.scene.values ?? initialValues;
    const text = (value: number | null | undefined, digits: number): string =>
      typeof value === "number" ? number(converterFor(quantity)(value), digits) : "";
    return {
      title: "One chip's life",
      caption: "As parts fail, their work moves to the rest, which run hotter and age faster.",
      picture: {
        heatMap: {
          boxes,
          values,
          scale: { label: quantity, include: this.shown?.samplePath.range ?? [] },
          labels: values.length > MAX_LABELS ? [] : values.map((value) => text(value, 3)),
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
    const { samplePath, scene, time = 0 } = this.shown ?? {};
    const description =
      scene?.caption.replace(/([\d.]+) K\b/, (_, kelvin: string) => temperatureText(Number(kelvin))) ?? "";
    return figureCard(
      this.figure(),
      this.context.dark,
      nothing,
      this.controls(samplePath, time, description),
    );
  }
}

defineOnce("corelife-life-player", LifePlayer);

export function lifePlayer(context: CardContext, stage: PartLayout): TemplateResult {
  return html`<corelife-life-player .context=${context} .stage=${stage}></corelife-life-player>`;
}
