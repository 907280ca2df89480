// A tornado chart of the sensitivity ranking. Each row has a button that applies its change.
import { html, nothing, type TemplateResult } from "lit";
import type { RankedBlock, RankedInput, Sensitivity } from "../../engine/sensitivity";
import type { Renderable } from "../../form/state";
import { change, number } from "../../format";
import type { Table } from "../../plots/figure";
import { valueAt, type Draft } from "../../scenario/draft";
import { fieldAt, quantityText, standaloneLabel } from "../../scenario/fields";
import { convert } from "../../units";
import { withEdit } from "../chip/edits";
import { blockLabel } from "../chip/layers";
import type { CardContext } from "../view";

interface Bar {
  /** The new value, with its unit. */
  to: string;
  gain: number;
  isRough: boolean;
  changes?: (latest: Draft) => Draft;
}

interface Row {
  name: string;
  current: string;
  isAssumption?: boolean;
  /** In ascending order of gain. A change that makes the scenario invalid has no bar. */
  bars: Bar[];
}

export interface Ranking {
  inputs: Row[];
  blocks: Row[];
  omitted: number;
}

function inputRow(
  { path, label, value, isAssumption, changes }: RankedInput,
  scenario: Draft,
  timeUnit: string,
): Row {
  const field = fieldAt(scenario, path);
  const format = (value: number): string => (field ? quantityText(value, field, timeUnit, 4) : number(value));
  const given = valueAt(scenario, path);
  const wasCelsius = typeof given === "string" && /C\s*$/i.test(given) && !field?.isDifference;
  const scenarioValue = (value: number): number | string =>
    wasCelsius ? `${Number(convert(value, "K", "°C").toFixed(6))} °C` : value;
  const bars = changes.flatMap((variation) =>
    variation.problems
      ? []
      : {
          to: format(variation.value),
          gain: variation.gain,
          isRough: !variation.isClear,
          changes: () => ({ [path]: scenarioValue(variation.value) }),
        },
  );
  return {
    name: standaloneLabel(scenario, path) ?? label,
    current: format(value),
    isAssumption,
    bars: bars.sort((a, b) => a.gain - b.gain),
  };
}

function blockRow(block: RankedBlock): Row {
  const { cooling, gain, isClear } = block;
  const [name, isRough] = [blockLabel(block), !isClear];
  if (cooling.by === "temperature")
    return { name, current: "", bars: [{ to: `${cooling.kelvin} K cooler`, gain, isRough }] };
  const changes = (latest: Draft): Draft => withEdit(latest, block, { watts: cooling.to });
  return {
    name,
    current: `${number(cooling.from, 3)} W`,
    bars: [{ to: `${number(cooling.to, 3)} W`, gain, isRough, changes }],
  };
}

/** Converts a sensitivity result to chart rows, omitting inputs that have no effect. */
export function rankingOf(
  { inputs, blocks, leftOut: omitted, timeUnit }: Sensitivity,
  scenario: Draft,
): Ranking {
  const rows = inputs.filter(({ swing }) => swing > 1e-9).map((input) => inputRow(input, scenario, timeUnit));
  return { inputs: rows, blocks: blocks.map(blockRow), omitted };
}

export const rankingTable = ({ inputs, blocks }: Ranking): Table => ({
  columns: ["Input or block", "Now", "Changed to", "Change in life (%)"],
  rows: [...inputs, ...blocks].flatMap(({ name, current, bars }) =>
    bars.map(({ to, gain }) => [name, current, to, 100 * gain]),
  ),
});

const gainText = ({ gain, isRough }: Bar): string => (isRough ? "≈\u00a0" : "") + change(1 + gain, 1);

const bestBar = ({ bars }: Row): Bar | undefined => bars.findLast(({ gain }) => gain > 0);

/** Returns a sentence on the row with the largest gain, excluding rows that are modelling assumptions. */
export function largestGainText(rows: Row[], opening: string): Renderable {
  const gainOf = (row: Row): number => (row.isAssumption ? 0 : (bestBar(row)?.gain ?? 0));
  const [best] = rows.toSorted((a, b) => gainOf(b) - gainOf(a));
  const bar = best && gainOf(best) > 0 && bestBar(best);
  return bar
    ? html`${opening} <b>${best.name}</b>: ${best.current ? `${best.current} → ` : ""}${bar.to} gives
        <b>${gainText(bar)}</b>.`
    : html`None of these changes lengthens the life.`;
}

/** Renders the tornado chart. Pass no `apply` if the rows are stale, which disables their buttons. */
export function tornado(rows: Row[], apply: CardContext["apply"] | undefined): TemplateResult {
  const gains = rows.flatMap(({ bars }) => bars.map(({ gain }) => gain));
  const maxGain = Math.max(...gains.map(Math.abs));
  const side = (bars: Bar[], name: string): TemplateResult =>
    html`<div class=${name}>
      <div class="track">
        ${bars.map(({ gain }) => html`<i .style=${`width: ${(100 * Math.abs(gain)) / maxGain}%`}></i>`)}
      </div>
      ${bars.map((bar) => html`<div><small>${bar.to}:</small> ${gainText(bar)}</div>`)}
    </div>`;
  const line = (row: Row): TemplateResult => {
    const { name, current, isAssumption, bars } = row;
    const { changes, to } = bestBar(row) ?? bars.at(-1) ?? {};
    return html`<li>
      <div class="input">${name} <small>${current}${isAssumption ? ", assumed" : ""}</small></div>
      ${side(
        bars.filter(({ gain }) => gain < 0),
        "loss",
      )}${side(
        bars.filter(({ gain }) => gain >= 0),
        "gain",
      )}
      ${
        changes
          ? html`<button
              type="button"
              aria-label="Apply ${name}: ${to}"
              title="Set it to ${to}"
              aria-disabled=${!apply}
              @click=${() => apply?.(changes)}
            >
              Apply
            </button>`
          : nothing
      }
    </li>`;
  };
  return html`<ol class="tornado ${gains.some((gain) => gain < 0) ? "" : "one-sided"}">
    ${rows.map(line)}
  </ol>`;
}
