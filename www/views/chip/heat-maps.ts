// The card with the chip's heat map and, for a layer stack, its cross-section.
import { html, nothing, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { OpenScenario } from "../../engine/open-scenario";
import { asError, type ReportOf } from "../../engine/types";
import { options, segmentedControl } from "../../form/choices";
import { errorText, inputOf } from "../../form/parts";
import type { Renderable } from "../../form/state";
import { defineOnce, LightDomElement } from "../../light-dom-element";
import type { Figure } from "../../plots/figure";
import { figureCard } from "../../plots/figure-element";
import type { CardContext } from "../view";
import { blockEditor } from "./block-editor";
import { blockMap, temperatureMap } from "./block-map";
import { hottestLayer, layerMap, layerName, crossSection, type SolvedField } from "./field-figures";
import { blockLabel } from "./layers";

type Context = CardContext<ReportOf<"chip">>;

const QUANTITIES = [
  { value: "temperature", label: "Temperature" },
  { value: "failures", label: "Share of failures" },
];

class HeatMaps extends LightDomElement {
  @property({ attribute: false }) context!: Context;
  @property({ type: Boolean }) sectionOnly = false;
  @state() private quantity = "temperature";
  @state() private selectedLayer: number | undefined;
  /** The name of the block being edited. */
  @state() private selectedBlock: string | undefined;
  /** The latest temperature field, shown until the next one arrives. */
  @state() private solved: SolvedField | undefined;
  @state() private error = "";
  private fetchedFor: Context["scenario"] | undefined;
  private isFetching = false;
  private cache: { from: unknown[]; map?: Figure; cut: Figure | undefined } | undefined;

  protected override willUpdate(): void {
    if (!this.context.report.heat) this.solved = undefined;
    else if (!this.isFetching && this.context.scenario !== this.fetchedFor) void this.fetchField();
  }

  /** Fetches the temperature field. One request runs at a time, so a slow model skips updates rather than lagging. */
  private async fetchField(): Promise<void> {
    const { scenario, report } = this.context;
    const opened = new OpenScenario(scenario);
    [this.fetchedFor, this.isFetching] = [scenario, true];
    try {
      [this.solved, this.error] = [{ report, field: await opened.heatField() }, ""];
    } catch (thrown) {
      [this.solved, this.error] = [undefined, asError(thrown).message];
    }
    opened.close();
    this.isFetching = false;
    this.requestUpdate();
  }

  private layerOf(solved: SolvedField): number {
    return this.selectedLayer !== undefined && solved.report.heat?.layers[this.selectedLayer]
      ? this.selectedLayer
      : hottestLayer(solved);
  }

  private map(): Figure {
    const { blocks } = this.context.report;
    if (this.quantity === "failures") {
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
  private selectableMap(): Figure {
    const [figure, { solved }] = [this.map(), this];
    const layer = solved && this.quantity === "temperature" ? this.layerOf(solved) : undefined;
    const { blocks, isPlacementOurs } = (layer !== undefined && solved ? solved : this.context).report;
    const names = blocks
      .filter((block) => layer === undefined || (block.layer ?? 0) === layer)
      .map(blockLabel);
    const chosen = names.indexOf(this.selectedBlock ?? "");
    return {
      ...figure,
      caption: `${figure.caption}${isPlacementOurs ? " The placement is Corelife's." : ""} Click a block to edit it.`,
      picture:
        "heatMap" in figure.picture && chosen >= 0
          ? { heatMap: { ...figure.picture.heatMap, chosen } }
          : figure.picture,
      onCell: (index) => (this.selectedBlock = names[index]),
    };
  }

  private readonly selectLayer = (layer: number): void => {
    [this.selectedLayer, this.quantity] = [layer, "temperature"];
  };

  private layerPicker(solved: SolvedField): TemplateResult {
    const layers = solved.report.heat?.layers ?? [];
    const choices = layers.map((layer, index) => ({ value: String(index), label: layerName(layer, index) }));
    return html`<select
      aria-label="Layer on the map"
      @change=${(event: Event) => this.selectLayer(Number(inputOf(event).value))}
    >
      ${options(choices, String(this.layerOf(solved)))}
    </select>`;
  }

  /** Returns the map and cross-section, memoised because a temperature field is costly to draw. */
  private figures(stack: SolvedField | undefined): { map?: Figure; cut: Figure | undefined } {
    const { solved, quantity, selectedLayer, selectedBlock } = this;
    const from = [
      solved,
      quantity,
      selectedLayer,
      selectedBlock,
      solved && quantity === "temperature" ? solved : this.context,
    ];
    if (!this.cache || from.some((part, index) => part !== this.cache?.from[index])) {
      const cut = stack && { ...crossSection(stack, this.layerOf(stack)), onCell: this.selectLayer };
      this.cache = { from, map: this.sectionOnly ? undefined : this.selectableMap(), cut };
    }
    return this.cache;
  }

  protected override render(): Renderable {
    const { dark, report } = this.context;
    const stack = this.solved?.report.blocks[0]?.layer === undefined ? undefined : this.solved;
    const { map, cut } = this.figures(stack);
    const error = errorText("field", this.error ? [this.error] : []);
    const waiting =
      report.heat && this.solved?.report !== report && this.isFetching
        ? html`<span class="waiting" hidden></span>`
        : nothing;
    if (!map) return html`${cut ? figureCard(cut, dark) : error}${waiting}`;
    const controls = html`<div class="controls">
        ${segmentedControl("Show", QUANTITIES, this.quantity, (quantity) => (this.quantity = quantity))}
        ${stack ? this.layerPicker(stack) : nothing}
      </div>
      ${error}${waiting}`;
    const editor = blockEditor(this.context, this.selectedBlock, () => (this.selectedBlock = undefined));
    return html`<div class="pair ${cut ? "maps" : ""}">
      ${figureCard(map, dark, controls, editor)}${cut ? figureCard(cut, dark) : nothing}
    </div>`;
  }
}

defineOnce("corelife-heat-maps", HeatMaps);

export const floorplanCard = (context: Context): Renderable =>
  context.report.blocks[0]?.corner
    ? html`<corelife-heat-maps .context=${context}></corelife-heat-maps>`
    : nothing;

export const sectionCard = (context: Context): Renderable =>
  context.report.blocks[0]?.layer === undefined
    ? nothing
    : html`<corelife-heat-maps .context=${context} .sectionOnly=${true}></corelife-heat-maps>`;
