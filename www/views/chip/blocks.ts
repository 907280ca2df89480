// The table of blocks, and the chart of failure mechanisms.
import type { BlockFindings } from "#wasm";
import { html, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import type { ReportOf } from "../../engine/types";
import { number, percent } from "../../format";
import { defineOnce, LightDomElement } from "../../light-dom-element";
import type { Cell, Figure, Table } from "../../plots/figure";
import { figureCard } from "../../plots/figure-element";
import { timeText } from "../../units";
import { fractionsChart } from "../fractions-chart";
import type { CardContext } from "../view";
import { blockEditor } from "./block-editor";
import { blockLabel } from "./layers";

type Context = CardContext<ReportOf<"chip">>;

/** Cell values by column heading. A column is omitted if the blocks have no value for it. */
const COLUMNS: Record<string, (block: BlockFindings) => Cell | undefined> = {
  Block: ({ name }) => name,
  Layer: ({ layer }) => layer,
  "Risk (% per mm²)": ({ failureSharePerMm2 }) => 100 * failureSharePerMm2,
  "First failures (%)": ({ failureShare }) => 100 * failureShare,
  "Temperature (K)": ({ kelvin }) => kelvin,
  "Lowest (K)": ({ kelvinMin }) => kelvinMin,
  "Highest (K)": ({ kelvinMax }) => kelvinMax,
  "Area (mm²)": ({ size }) => 1e6 * size[0] * size[1],
  "Power (W)": ({ watts }) => watts,
  "Leakage (W)": ({ leakageWatts }) => leakageWatts,
};

const byRiskDensity = (blocks: BlockFindings[]): BlockFindings[] =>
  blocks.toSorted((a, b) => b.failureSharePerMm2 - a.failureSharePerMm2);

export function blockTable(blocks: BlockFindings[]): Table {
  const columns = Object.entries(COLUMNS).filter(([, cell]) => blocks[0] && cell(blocks[0]) !== undefined);
  return {
    columns: columns.map(([heading]) => heading),
    rows: byRiskDensity(blocks).map((block) => columns.map(([, cell]) => cell(block) ?? null)),
  };
}

/** Names the block most likely to fail first, and the block with the highest such probability per unit area. */
function riskSummary(blocks: BlockFindings[]): TemplateResult {
  const likeliest = blocks.reduce((a, b) => (b.failureShare > a.failureShare ? b : a));
  const [densest = likeliest] = byRiskDensity(blocks);
  const ratio = number(densest.failureSharePerMm2 / likeliest.failureSharePerMm2, 2);
  const first = html`<b>${blockLabel(likeliest)}</b> is likeliest to fail first
    (${percent(likeliest.failureShare, 2)})`;
  return densest === likeliest
    ? html`${first}, and has the highest risk for each mm².`
    : html`${first}, for its area, but <b>${blockLabel(densest)}</b> has the highest risk for each
        mm²${ratio === "1" ? "" : `, ${ratio} times as high`}.`;
}

class BlockList extends LightDomElement {
  @property({ attribute: false }) context!: Context;
  @state() private selected: string | undefined;

  protected override render(): TemplateResult {
    const { blocks } = this.context.report;
    const select = (row: number): void => {
      this.selected = byRiskDensity(blocks).map(blockLabel)[row];
    };
    const close = (): void => {
      this.selected = undefined;
      this.querySelector<HTMLElement>(".scroller")?.focus();
    };
    return html`<section class="card padded">
      <h2>Blocks</h2>
      <p class="note">${riskSummary(blocks)} A name edits its block, and a heading sorts.</p>
      <corelife-table label="Blocks" .table=${blockTable(blocks)} .onRow=${select}></corelife-table>
      ${blockEditor(this.context, this.selected, close)}
    </section>`;
  }
}

defineOnce("corelife-blocks", BlockList);

export const blockList = (context: Context): TemplateResult =>
  html`<corelife-blocks .context=${context}></corelife-blocks>`;

const SHORT_NAMES: Record<string, string | undefined> = {
  tddb: "TDDB",
  nbti: "NBTI",
  electromigration: "EM",
  stressMigration: "Stress",
  thermalCycling: "Cycling",
  arrhenius: "Arrhenius",
  fatigue: "Fatigue",
};

export function mechanismBars({
  report: { mechanisms, weakestMechanismMttf },
  dark,
}: Context): TemplateResult {
  const worst = mechanisms.reduce((a, b) => (b.failureShare > a.failureShare ? b : a));
  const aloneNote =
    mechanisms.length > 1
      ? ` Counting it alone would put the first failure too late, at ${timeText(weakestMechanismMttf, "years")}.`
      : "";
  const figure: Figure = {
    title: "What fails first",
    caption: `${worst.label} causes ${percent(worst.failureShare, 2)} of first failures.${aloneNote}`,
    picture: fractionsChart(
      "Mechanism",
      "Share of first failures",
      mechanisms.map(({ name, label, failureShare }) => [SHORT_NAMES[name] ?? label, failureShare]),
    ),
    table: () => ({
      columns: ["Mechanism", "Share of first failures", "Mean life alone (years)"],
      rows: mechanisms.map(({ label, failureShare, mttf }) => [label, failureShare, mttf ?? "no wear"]),
    }),
  };
  return figureCard(figure, dark);
}
