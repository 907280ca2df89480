// Transient temperatures over the power trace: as curves, and as a map at one instant.
import type { BlockFindings, TransientFindings } from "#wasm";
import { html, nothing } from "lit";
import { property } from "lit/decorators.js";
import type { ReportOf } from "../../engine/types";
import type { Renderable } from "../../form/state";
import { number } from "../../format";
import { defineOnce, LightDomElement } from "../../light-dom-element";
import type { Figure } from "../../plots/figure";
import { figureCard } from "../../plots/figure-element";
import { degrees } from "../../units";
import { Playback } from "../playback";
import type { CardContext } from "../view";
import { blockMap } from "./block-map";
import { blockLabel } from "./layers";

type Context = CardContext<ReportOf<"chip">>;

const PLAYBACK_SECONDS = 8;
const MAX_CURVES = 5;

/** Returns the display unit for a trace of this duration, and the number of those units in a second. */
const unitFor = (seconds: number): [string, number] =>
  seconds < 1e-3 ? ["µs", 1e6] : seconds < 1 ? ["ms", 1e3] : ["s", 1];

function temperatureCurves(
  blocks: BlockFindings[],
  { times, kelvin }: TransientFindings,
  frame: number,
): Figure {
  const [unit, perSecond] = unitFor(times.at(-1) ?? 1);
  const ranked = [...blocks.entries()].sort(([, a], [, b]) => (b.kelvinMax ?? 0) - (a.kelvinMax ?? 0));
  const hottest = ranked[0]?.[1];
  const subsetNote = blocks.length > MAX_CURVES ? `These ${MAX_CURVES} blocks get hottest. ` : "";
  return {
    title: "Temperatures in time",
    caption: hottest
      ? `${subsetNote}The highest peak is in ${blockLabel(hottest)}: ${degrees(hottest.kelvinMax ?? 0)}, which is ${((hottest.kelvinMax ?? 0) - hottest.kelvin).toFixed(1)} K above its mean.`
      : "",
    picture: {
      chart: {
        x: { label: `Time (${unit})`, include: [0] },
        y: { label: "Temperature (K)" },
        series: ranked.slice(0, MAX_CURVES).map(([index, block], style) => ({
          name: blockLabel(block),
          style,
          mark: "line",
          points: times.map((time, at) => ({ x: perSecond * time, y: kelvin[at]?.[index] ?? 0 })),
        })),
        rules: [{ label: "Map", at: perSecond * (times[frame] ?? 0) }],
      },
    },
  };
}

function snapshotMap(blocks: BlockFindings[], { kelvin }: TransientFindings, frame: number): Figure {
  const [now = [], all] = [kelvin[frame], kelvin.flat()];
  const include = [all.reduce((a, b) => Math.min(a, b)), all.reduce((a, b) => Math.max(a, b))];
  const caption = "The trace has repeated for good, so it ends as it begins.";
  return {
    ...blockMap(blocks, caption, { label: "Temperature (K)", include }, now),
    title: "The chip at one moment",
    describeCell: (index) => [blocks[index]?.name ?? "", degrees(now[index] ?? 0)],
    table: () => ({
      columns: ["Block", "Temperature (K)"],
      rows: blocks.map((block, index) => [blockLabel(block), now[index] ?? null]),
    }),
  };
}

class TransientPlayer extends LightDomElement {
  @property({ attribute: false }) context!: Context;
  private readonly playback = new Playback(
    this,
    () => PLAYBACK_SECONDS,
    () => undefined,
  );

  /** Starts the playback at the instant of peak temperature. */
  protected override willUpdate(): void {
    const transient = this.context.report.heat?.transient;
    if (this.hasUpdated || !transient) return;
    const peaks = transient.kelvin.map((blocks) => blocks.reduce((a, b) => Math.max(a, b)));
    const hottest = transient.times[peaks.indexOf(Math.max(...peaks))] ?? 0;
    this.playback.position = ((1 - 1e-9) * hottest) / (transient.times.at(-1) ?? 1);
  }

  protected override render(): Renderable {
    const { dark, report } = this.context;
    const transient = report.heat?.transient;
    if (!transient) return nothing;
    const { times } = transient;
    const end = times.at(-1) ?? 0;
    const frame = Math.max(
      times.findIndex((time) => time >= this.playback.position * end),
      0,
    );
    const [unit, perSecond] = unitFor(end);
    const now = `${number(perSecond * (times[frame] ?? 0), 3)} ${unit}`;
    const controls = html`${this.playback.controls(now)}
      <p class="note">At ${now}</p>`;
    return html`<div class="pair maps">
      ${figureCard(snapshotMap(report.blocks, transient, frame), dark, controls)}
      ${figureCard(temperatureCurves(report.blocks, transient, frame), dark)}
    </div>`;
  }
}

defineOnce("corelife-transient", TransientPlayer);

export const transientCard = (context: Context): Renderable =>
  context.report.heat?.transient
    ? html`<corelife-transient .context=${context}></corelife-transient>`
    : nothing;
