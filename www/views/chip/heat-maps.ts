// The card with the chip's heat map and, for a layer stack, its cross-section.
import { html, nothing, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { OpenScenario } from "../../engine/open-scenario";
import { asError, type ReportOf } from "../../engine/types";
import { options, switcher } from "../../form/choices";
import { errorText, inputOf } from "../../form/parts";
import type { Part } from "../../form/state";
import { defineOnce, PartElement } from "../../part-element";
import type { Figure } from "../../plots/figure";
import { figureCard } from "../../plots/figure-element";
import type { CardContext } from "../view";
import { blockEditor } from "./block-editor";
import { blockMap, temperatureMap } from "./block-map";
import { hottestLayer, layerMap, layerName, section, type Solved } from "./field-figures";
import { nameOf } from "./layers";

type Context = CardContext<ReportOf<"chip">>;

const SHOWS = [
  { value: "temperature", label: "Temperature" },
  { value: "failures", label: "Share of failures" },
];

class HeatMaps extends PartElement {
  @property({ attribute: false }) context!: Context;
  @property({ type: Boolean }) sectionOnly = false;
  @state() private shows = "temperature";
  @state() private chosen: number | undefined;
  /** The name of the block being edited. */
  @state() private picked: string | undefined;
  /** The latest temperature field, shown until the next one arrives. */
  @state() private solved: Solved | undefined;
  @state() private fault = "";
  private askedFor: Context["scenario"] | undefined;
  private isAsking = false;
  private drawn: { from: unknown[]; map: Figure; cut: Figure | undefined } | undefined;

  protected override willUpdate(): void {
    if (!this.context.report.heat) this.solved = undefined;
    else if (!this.isAsking && this.context.scenario !== this.askedFor) void this.fetchField();
  }

  /** Fetches the temperature field. One request runs at a time, so a slow model skips updates rather than lagging. */
  private async fetchField(): Promise<void> {
    const { scenario, report } = this.context;
    const opened = new OpenScenario(scenario);
    [this.askedFor, this.isAsking] = [scenario, true];
    try {
      [this.solved, this.fault] = [{ report, field: await opened.heatField() }, ""];
    } catch (thrown) {
      [this.solved, this.fault] = [undefined, asError(thrown).message];
    }
    opened.close();
    this.isAsking = false;
    this.requestUpdate();
  }

  private layerOf(solved: Solved): number {
    return this.chosen !== undefined && solved.report.heat?.layers[this.chosen]
      ? this.chosen
      : hottestLayer(solved);
  }

  private map(): Figure {
    const { blocks } = this.context.report;
    if (this.shows === "failures") {
      const caption = "Each block's chance of being the first to fail. Area counts as well as heat.";
      const scale = { label: "Share of first failures", percent: true, include: [0] };
      return blockMap(
        blocks,
        caption,
        scale,
        blocks.map(({ failureShare }) => failureShare),
      );
    }
    return this.solved ? layerMap(this.solved, this.layerOf(this.solved)) : temperatureMap(blocks);
  }

  /** Returns the map with a click handler that selects a block for editing. */
  private pickableMap(): Figure {
    const [figure, { solved }] = [this.map(), this];
    const layer = solved && this.shows === "temperature" ? this.layerOf(solved) : undefined;
    const { blocks, isPlacementOurs } = (layer !== undefined && solved ? solved : this.context).report;
    const names = blocks.filter((block) => layer === undefined || (block.layer ?? 0) === layer).map(nameOf);
    const chosen = names.indexOf(this.picked ?? "");
    return {
      ...figure,
      caption: `${figure.caption}${isPlacementOurs ? " The placement is Corelife's." : ""} Click a block to edit it.`,
      picture:
        "heatMap" in figure.picture && chosen >= 0
          ? { heatMap: { ...figure.picture.heatMap, chosen } }
          : figure.picture,
      onCell: (index) => (this.picked = names[index]),
    };
  }

  private readonly choose = (layer: number): void => {
    [this.chosen, this.shows] = [layer, "temperature"];
  };

  private layerPicker(solved: Solved): TemplateResult {
    const layers = solved.report.heat?.layers ?? [];
    const choices = layers.map((layer, index) => ({ value: String(index), label: layerName(layer, index) }));
    return html`<select
      aria-label="Layer on the map"
      @change=${(event: Event) => this.choose(Number(inputOf(event).value))}
    >
      ${options(choices, String(this.layerOf(solved)))}
    </select>`;
  }

  /** Returns the map and cross-section, memoised because a temperature field is costly to draw. */
  private figures(stack: Solved | undefined): { map: Figure; cut: Figure | undefined } {
    const { solved, shows, chosen, picked } = this;
    const from = [solved, shows, chosen, picked, solved && shows === "temperature" ? solved : this.context];
    if (!this.drawn || from.some((part, index) => part !== this.drawn?.from[index])) {
      const cut = stack && { ...section(stack, this.layerOf(stack)), onCell: this.choose };
      this.drawn = { from, map: this.pickableMap(), cut };
    }
    return this.drawn;
  }

  protected override render(): Part {
    const { dark, report } = this.context;
    const stack = this.solved?.report.blocks[0]?.layer === undefined ? undefined : this.solved;
    const { map, cut } = this.figures(stack);
    const fault = errorText("field", this.fault ? [this.fault] : []);
    const waiting =
      report.heat && this.solved?.report !== report && this.isAsking
        ? html`<span class="waiting" hidden></span>`
        : nothing;
    if (this.sectionOnly) return html`${cut ? figureCard(cut, dark) : fault}${waiting}`;
    const controls = html`<div class="controls">
        ${switcher("Show", SHOWS, this.shows, (shows) => (this.shows = shows))}
        ${stack ? this.layerPicker(stack) : nothing}
      </div>
      ${fault}${waiting}`;
    const editor = blockEditor(this.context, this.picked, () => (this.picked = undefined));
    return html`<div class="pair ${cut ? "maps" : ""}">
      ${figureCard(map, dark, controls, editor)}${cut ? figureCard(cut, dark) : nothing}
    </div>`;
  }
}

defineOnce("corelife-heat-maps", HeatMaps);

export const floorplanCard = (context: Context): Part =>
  context.report.blocks[0]?.corner
    ? html`<corelife-heat-maps .context=${context}></corelife-heat-maps>`
    : nothing;

export const sectionCard = (context: Context): Part =>
  context.report.blocks[0]?.layer === undefined
    ? nothing
    : html`<corelife-heat-maps .context=${context} .sectionOnly=${true}></corelife-heat-maps>`;
