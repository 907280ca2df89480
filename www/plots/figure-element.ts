import type { Frame, Picture, Series } from "#wasm";
import { html, nothing, svg, type PropertyValues, type TemplateResult } from "lit";
import { property, query, state } from "lit/decorators.js";
import { guard } from "lit/directives/guard.js";
import { defineOnce, LightDomElement } from "../light-dom-element";
import type { Renderable } from "../form/state";
import { exportFigure, EXPORT_FORMATS, paint } from "./export";
import { tableOf, type Figure, type Table } from "./figure";
import { groupOf, withBaseline, type PlotGroup } from "./group";
import { pictureInUnits, tableInUnits } from "./in-units";
import { cellAt, tooltipAt, type Tooltip } from "./hover";
import { colourOf, coloursFor, dashesOf } from "./style";
import "./table-element";

/** An off-screen plot is drawn only once its figure has been unchanged for this long. */
const OFFSCREEN_DELAY_MS = 300;

export function legendEntry({ name, mark, style }: Series, dark: boolean): TemplateResult {
  const colour = colourOf(style, dark);
  const swatch =
    mark === "bars"
      ? svg`<rect x="7" y="0" width="12" height="12" fill=${colour} />`
      : mark === "dots"
        ? svg`<circle cx="13" cy="6" r="3.5" fill=${colour} />`
        : svg`<path d="M0 6H26" stroke=${colour} stroke-width="2" stroke-dasharray=${dashesOf(style)} />`;
  return html`<li><svg width="26" height="12" aria-hidden="true">${swatch}</svg>${name}</li>`;
}

/** A card with a plot, its legend, values on hover, a data table and exports. */
export class FigureElement extends LightDomElement {
  @property({ attribute: false }) figure: Figure | undefined;
  /** Controls between the caption and the plot. */
  @property({ attribute: false }) extra: Renderable = nothing;
  /** Controls under the plot. */
  @property({ attribute: false }) below: Renderable = nothing;
  @property({ type: Boolean }) dark = false;
  /** Shows only the picture, for a thumbnail of another figure. */
  @property({ type: Boolean }) bare = false;
  @state() earlier: Picture | undefined;
  @state() private tooltip: Tooltip | undefined;
  @state() private showsTable = false;
  @query("canvas") private canvas?: HTMLCanvasElement | null;
  private frame: Frame | undefined;
  private group: PlotGroup | undefined;
  /** Cached canvas size in CSS pixels. Reading it for each drawing would force a page layout per plot. */
  private size = { width: 0, height: 0 };
  private readonly resizeObserver = new ResizeObserver(() => {
    this.size = { width: this.canvas?.clientWidth ?? 0, height: this.canvas?.clientHeight ?? 0 };
    this.paintNow();
  });
  private observedCanvas: HTMLCanvasElement | undefined;
  /** JSON of what is on the canvas, used to skip redundant drawing, which is most of the cost of an edit. */
  private drawnKey = "";
  private isVisible = true;
  private drawTimer: ReturnType<typeof setTimeout> | undefined;
  private readonly visibilityObserver = new IntersectionObserver((entries) => {
    this.isVisible = entries.at(-1)?.isIntersecting ?? true;
    if (this.isVisible && this.drawTimer !== undefined) this.paintNow();
  });

  override connectedCallback(): void {
    super.connectedCallback();
    this.group = groupOf(this.getRootNode());
    this.group.members.add(this);
    addEventListener("beforeprint", this.drawForPrint);
    this.observeCanvas();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.group?.members.delete(this);
    this.group?.rescale();
    removeEventListener("beforeprint", this.drawForPrint);
    this.resizeObserver.disconnect();
    this.visibilityObserver.disconnect();
    [this.observedCanvas, this.isVisible] = [undefined, true];
  }

  private observeCanvas(): void {
    const { canvas } = this;
    if (!canvas || canvas === this.observedCanvas) return;
    [this.observedCanvas, this.drawnKey] = [canvas, ""];
    this.resizeObserver.observe(canvas);
    this.visibilityObserver.observe(canvas);
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has("figure")) this.tooltip = undefined;
  }

  protected override updated(changed: PropertyValues): void {
    this.observeCanvas();
    if (!["figure", "dark", "earlier"].some((name) => changed.has(name))) return;
    if (this.figure && "heatMap" in this.figure.picture) this.group?.rescale();
    this.draw();
  }

  /** Returns the picture in the display units and on the shared colour scale, with the `earlier` curve if given. */
  displayPicture(figure: Figure, earlier?: Picture): Picture {
    return pictureInUnits(withBaseline(this.group?.onSharedScale(figure.picture) ?? figure.picture, earlier));
  }

  draw(): void {
    clearTimeout(this.drawTimer);
    if (this.isVisible) this.paintNow();
    else this.drawTimer = setTimeout(() => this.paintNow(), OFFSCREEN_DELAY_MS);
  }

  /** Draws at once in the light theme, because printing does not wait for an off-screen plot. */
  private readonly drawForPrint = (): void => {
    this.paintNow(false);
    addEventListener("afterprint", () => this.paintNow(), { once: true });
  };

  private paintNow(dark = this.dark): void {
    clearTimeout(this.drawTimer);
    this.drawTimer = undefined;
    const { canvas, figure, size } = this;
    if (!canvas || !figure || size.width === 0 || size.height === 0) return;
    // The backend has only integer coordinates, so supersample low-density screens by 2 for smooth lines.
    const zoom = devicePixelRatio * (devicePixelRatio < 2 ? 2 : 1);
    const look = { ...coloursFor(dark), ...size, zoom };
    const picture = this.displayPicture(figure, this.earlier);
    const key = JSON.stringify([picture, look]);
    if (key !== this.drawnKey) this.frame = paint(canvas, picture, look);
    this.drawnKey = key;
  }

  private readonly onPointer = (event: PointerEvent): void => {
    const { figure, frame } = this;
    this.tooltip =
      figure &&
      frame &&
      tooltipAt(
        { ...figure, picture: this.displayPicture(figure, this.earlier) },
        frame,
        event.offsetX,
        event.offsetY,
      );
  };

  private readonly onClick = ({ offsetX, offsetY }: MouseEvent): void => {
    const cell = this.figure && this.frame && cellAt(this.figure, this.frame, offsetX, offsetY);
    if (cell !== undefined) this.figure?.onCell?.(cell);
  };

  private renderTooltip(): Renderable {
    if (!this.tooltip) return nothing;
    const { x, lines, hasCursorLine } = this.tooltip;
    const side = x > this.size.width / 2 ? `right: ${this.size.width - x + 10}px` : `left: ${x + 10}px`;
    return html`${hasCursorLine ? html`<div class="cursor" .style=${`left: ${x}px`}></div>` : nothing}
      <div class="reading" .style=${side}>${lines.map((line) => html`<div>${line}</div>`)}</div>`;
  }

  protected override render(): Renderable {
    const { figure, dark } = this;
    if (!figure) return nothing;
    if (this.bare) return html`<canvas></canvas>`;
    const picture = withBaseline(figure.picture, this.earlier);
    const series = "chart" in picture ? picture.chart.series : undefined;
    const table = (): Table => tableInUnits(tableOf(figure));
    const exportButton = (format: (typeof EXPORT_FORMATS)[number]): TemplateResult =>
      html`<button
        type="button"
        class="quiet"
        aria-label="${figure.title} as ${format}"
        @click=${() => exportFigure({ ...figure, picture: this.displayPicture(figure) }, table, format, this.group?.subject ?? "")}
      >
        ${format}
      </button>`;
    return html`<figure class="card">
      <figcaption>
        <h2>${figure.title}</h2>
        <p class="note">${figure.caption}</p>
      </figcaption>
      ${this.extra}
      <div class="plot ${series ? "" : "map"} ${figure.onCell ? "clickable" : ""}">
        <canvas
          role="img"
          aria-label="${figure.title}. The table below the plot has its numbers."
          @pointermove=${this.onPointer}
          @pointerdown=${this.onPointer}
          @click=${this.onClick}
          @pointerleave=${(event: PointerEvent) => {
            if (event.pointerType === "mouse") this.tooltip = undefined;
          }}
        ></canvas>
        ${this.renderTooltip()}
      </div>
      ${
        series
          ? html`<ul class="legend">
              ${series.length > 1 ? series.map((entry) => legendEntry(entry, dark)) : nothing}
            </ul>`
          : nothing
      }
      ${this.below}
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
        ${EXPORT_FORMATS.map(exportButton)}
      </div>
      ${this.showsTable ? guard([figure], () => html`<corelife-table label=${figure.title} .table=${tableOf(figure)}></corelife-table>`) : nothing}
    </figure>`;
  }
}

defineOnce("corelife-figure", FigureElement);

export function figureCard(
  figure: Figure,
  dark: boolean,
  extra: Renderable = nothing,
  below: Renderable = nothing,
): TemplateResult {
  return html`<corelife-figure
    .figure=${figure}
    .dark=${dark}
    .extra=${extra}
    .below=${below}
  ></corelife-figure>`;
}
