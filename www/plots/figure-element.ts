import type { Frame, Series } from "#wasm";
import { html, nothing, svg, type PropertyValues, type TemplateResult } from "lit";
import { property, query, state } from "lit/decorators.js";
import { guard } from "lit/directives/guard.js";
import { defineOnce, PartElement } from "../part-element";
import type { Part } from "../form/state";
import { exportFigure, FORMATS, paint } from "./export";
import { tableOf, type Figure } from "./figure";
import { cellAt, readAt, type Reading } from "./hover";
import { colourOf, coloursFor, dashesOf } from "./look";
import "./table-element";

function legendEntry({ name, mark, style }: Series, dark: boolean): TemplateResult {
  const colour = colourOf(style, dark);
  const sample =
    mark === "bars"
      ? svg`<rect x="7" y="0" width="12" height="12" fill=${colour} />`
      : mark === "dots"
        ? svg`<circle cx="13" cy="6" r="3.5" fill=${colour} />`
        : svg`<path d="M0 6H26" stroke=${colour} stroke-width="2" stroke-dasharray=${dashesOf(style)} />`;
  return html`<li><svg width="26" height="12" aria-hidden="true">${sample}</svg>${name}</li>`;
}

/** A card with a plot, its legend, values on hover, a data table and exports. */
class FigureElement extends PartElement {
  @property({ attribute: false }) figure: Figure | undefined;
  /** Controls, between the caption and the plot. */
  @property({ attribute: false }) extra: Part = nothing;
  @property({ type: Boolean }) dark = false;
  @state() private reading: Reading | undefined;
  @state() private showsTable = false;
  @query("canvas") private canvas?: HTMLCanvasElement | null;
  private frame: Frame | undefined;
  private drawnWidth = 0;
  private drawnHeight = 0;
  private readonly resizing = new ResizeObserver(() => {
    if (this.canvas?.clientWidth !== this.drawnWidth || this.canvas.clientHeight !== this.drawnHeight)
      this.draw();
  });

  override connectedCallback(): void {
    super.connectedCallback();
    this.resizing.observe(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.resizing.disconnect();
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has("figure")) this.reading = undefined;
  }

  protected override updated(changed: PropertyValues): void {
    if (changed.has("figure") || changed.has("dark")) this.draw();
  }

  private draw(): void {
    const { canvas, figure } = this;
    if (!canvas?.clientWidth || !canvas.clientHeight || !figure) return;
    [this.drawnWidth, this.drawnHeight] = [canvas.clientWidth, canvas.clientHeight];
    this.resizing.observe(canvas);
    // The backend has whole pixels only, so ordinary screens get twice as many for smooth lines.
    const zoom = devicePixelRatio * (devicePixelRatio < 2 ? 2 : 1);
    this.frame = paint(canvas, figure.picture, {
      ...coloursFor(this.dark),
      width: canvas.clientWidth,
      height: canvas.clientHeight,
      zoom,
    });
  }

  private readonly onPointer = (event: PointerEvent): void => {
    this.reading = this.figure && this.frame && readAt(this.figure, this.frame, event.offsetX, event.offsetY);
  };

  private readonly onClick = ({ offsetX, offsetY }: MouseEvent): void => {
    const cell = this.figure && this.frame && cellAt(this.figure, this.frame, offsetX, offsetY);
    if (cell !== undefined) this.figure?.onCell?.(cell);
  };

  private renderReading(): Part {
    if (!this.reading) return nothing;
    const { x, lines, ruled } = this.reading;
    const side = x > this.drawnWidth / 2 ? `right: ${this.drawnWidth - x + 10}px` : `left: ${x + 10}px`;
    return html`${ruled ? html`<div class="cursor" .style=${`left: ${x}px`}></div>` : nothing}
      <div class="reading" .style=${side}>${lines.map((line) => html`<div>${line}</div>`)}</div>`;
  }

  protected override render(): Part {
    const { figure, dark } = this;
    if (!figure) return nothing;
    const series = "chart" in figure.picture ? figure.picture.chart.series : undefined;
    const exportButton = (format: (typeof FORMATS)[number]): TemplateResult =>
      html`<button
        type="button"
        class="quiet"
        aria-label="${figure.title} as ${format}"
        @click=${() => exportFigure(figure, format)}
      >
        ${format}
      </button>`;
    return html`<figure class="card">
      <figcaption>
        <h2>${figure.title}</h2>
        <p class="note">${figure.caption}</p>
      </figcaption>
      ${this.extra}
      <div class="plot ${series ? "" : "map"}">
        <canvas
          role="img"
          aria-label="${figure.title}. The table below the plot has its numbers."
          @pointermove=${this.onPointer}
          @pointerdown=${this.onPointer}
          @click=${this.onClick}
          @pointerleave=${(event: PointerEvent) => {
            if (event.pointerType === "mouse") this.reading = undefined;
          }}
        ></canvas>
        ${this.renderReading()}
      </div>
      ${
        series && series.length > 1
          ? html`<ul class="legend">
              ${series.map((entry) => legendEntry(entry, dark))}
            </ul>`
          : nothing
      }
      <div class="tools">
        <button
          type="button"
          class="quiet"
          aria-label="Table of ${figure.title}"
          aria-expanded=${this.showsTable}
          @click=${() => (this.showsTable = !this.showsTable)}
        >
          Table
        </button>
        ${FORMATS.map(exportButton)}
      </div>
      ${this.showsTable ? guard([figure], () => html`<corelife-table label=${figure.title} .table=${tableOf(figure)}></corelife-table>`) : nothing}
    </figure>`;
  }
}

defineOnce("corelife-figure", FigureElement);

export function figureCard(figure: Figure, dark: boolean, extra: Part = nothing): TemplateResult {
  return html`<corelife-figure .figure=${figure} .dark=${dark} .extra=${extra}></corelife-figure>`;
}
