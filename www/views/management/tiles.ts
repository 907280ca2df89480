// Plays the tiles' temperatures, threads and migrations over the run.
import type { Period, Tile } from "#wasm";
import { html, nothing, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { defineOnce, LightDomElement } from "../../light-dom-element";
import type { ReportOf } from "../../engine/types";
import { segmentedControl } from "../../form/choices";
import { countWithNoun, number, percent } from "../../format";
import type { Figure } from "../../plots/figure";
import { figureCard } from "../../plots/figure-element";
import { degrees, temperatureText, timeText } from "../../units";
import { tileBoxes } from "../chip/layers";
import { Playback } from "../playback";
import type { CardContext } from "../view";

const SECONDS_PER_PERIOD = 0.35;
const RUNS = [
  { value: "managed", label: "Managed" },
  { value: "unmanaged", label: "Unmanaged" },
];

export function meanTemperatures(tiles: Tile[], periods: Period[]): Figure {
  const values = tiles.map(
    (_, tile) => periods.reduce((sum, { kelvin }) => sum + (kelvin[tile] ?? 0), 0) / periods.length,
  );
  return {
    title: "The tiles",
    caption: `As the run starts, the hottest averages ${degrees(Math.max(...values))}.`,
    picture: { heatMap: { boxes: tileBoxes(tiles), values, scale: { label: "Mean temperature (K)" } } },
    table: () => ({
      columns: ["Tile", "Mean temperature (K)"],
      rows: tiles.map(({ name }, tile) => [name, values[tile] ?? null]),
    }),
  };
}

class TilePlayer extends LightDomElement {
  @property({ attribute: false }) context!: CardContext<ReportOf<"management">>;
  @state() private run = "managed";
  private readonly playback = new Playback(
    this,
    () => SECONDS_PER_PERIOD * this.context.report.managed.length,
    () => undefined,
  );

  protected override render(): TemplateResult {
    const { managed, unmanaged, tiles, threadWatts } = this.context.report;
    const periods = this.run === "managed" ? managed : unmanaged;
    const {
      time = 0,
      kelvin = [],
      levels = [],
      threads = [],
      moves = [],
      mttf = 0,
    } = periods[Math.round(this.playback.position * (periods.length - 1))] ?? {};
    const all = [...managed, ...unmanaged].map((period) => period.kelvin);
    const range = [
      Math.min(...all.map((values) => Math.min(...values))),
      Math.max(...all.map((values) => Math.max(...values))),
    ];
    const threadOn = (tile: number): number | undefined =>
      threads.includes(tile) ? threads.indexOf(tile) : undefined;
    const isThrottled = levels.some((level) => level < 1);
    const label = (tile: number): string =>
      isThrottled ? percent(levels[tile] ?? 1) : String(threadOn(tile) ?? "idle");
    const figure: Figure = {
      title: "The tiles, period by period",
      caption: isThrottled
        ? "Each tile shows its voltage and frequency, as a share of the full ones."
        : "Each tile shows its thread's number. Arrows are migrations.",
      picture: {
        heatMap: {
          boxes: this.context.scenario.layers ? tileBoxes(tiles) : tiles.map(({ bounds }) => bounds),
          values: kelvin,
          scale: { label: "Temperature (K)", include: range },
          labels: tiles.map((_, tile) => label(tile)),
          arrows: moves,
        },
      },
      describeCell(tile) {
        const thread = threadOn(tile);
        const running =
          thread === undefined
            ? "Idle"
            : `Thread ${thread}, ${number(threadWatts[thread] ?? 0, 3)} W on average`;
        return [`Tile ${tiles[tile]?.name ?? ""}`, temperatureText(kelvin[tile] ?? 0), running];
      },
      table: () => ({
        columns: ["Tile", "Temperature (K)", "Thread", "Voltage share"],
        rows: tiles.map(({ name }, tile) => [
          name,
          kelvin[tile] ?? null,
          threadOn(tile) ?? null,
          levels[tile] ?? null,
        ]),
      }),
    };
    const now = `${time.toFixed(2)} s`;
    const controls = html`${segmentedControl("Run", RUNS, this.run, (run) => (this.run = run))}
      ${this.playback.controls(now, periods.length - 1)}
      <p class="scene">
        <b>At ${now}.</b> ${countWithNoun(moves.length, "thread")} just moved. At this pace the chip would
        live ${timeText(mttf, "years", 3)}.
      </p>`;
    return figureCard(figure, this.context.dark, nothing, controls);
  }
}

defineOnce("corelife-tile-player", TilePlayer);
