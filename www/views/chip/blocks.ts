// The blocks as a table, and the mechanisms that fail them.
import type { BlockFindings } from "#wasm";
import { html, type TemplateResult } from "lit";
import type { ReportOf } from "../../engine/types";
import { number, percent } from "../../format";
import type { Cell, Figure, Table } from "../../plots/figure";
import { figureCard } from "../../plots/figure-element";
import { sharesChart } from "../shares";
import type { CardContext } from "../view";

type Context = CardContext<ReportOf<"chip">>;

/** A column is left out if the blocks have nothing for it. */
const COLUMNS: Record<string, (block: BlockFindings) => Cell | undefined> = {
  Block: ({ name }) => name,
  Layer: ({ layer }) => layer,
  "First failures (%)": ({ failureShare }) => 100 * failureShare,
  "Temperature (K)": ({ kelvin }) => kelvin,
  "Lowest (K)": ({ kelvinMin }) => kelvinMin,
  "Highest (K)": ({ kelvinMax }) => kelvinMax,
  "Area (mm²)": ({ size }) => 1e6 * size[0] * size[1],
  "Power (W)": ({ watts }) => watts,
  "Leakage (W)": ({ leakageWatts }) => leakageWatts,
};

export function blockTable(blocks: BlockFindings[]): Table {
  const columns = Object.entries(COLUMNS).filter(([, cell]) => blocks[0] && cell(blocks[0]) !== undefined);
  return {
    columns: columns.map(([heading]) => heading),
    rows: blocks
      .toSorted((a, b) => b.failureShare - a.failureShare)
      .map((block) => columns.map(([, cell]) => cell(block) ?? null)),
  };
}

export function blockList({ report: { blocks } }: Context): TemplateResult {
  return html`<section class="card padded">
    <h2>Blocks</h2>
    <p class="note">Those most likely to fail come first. A heading sorts by its column.</p>
    <corelife-table label="Blocks" .table=${blockTable(blocks)}></corelife-table>
  </section>`;
}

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
  const alone =
    mechanisms.length > 1
      ? ` Counting it alone would put the first failure too late, at ${number(weakestMechanismMttf)} years.`
      : "";
  const figure: Figure = {
    title: "What fails first",
    caption: `${worst.label} causes ${percent(worst.failureShare, 2)} of first failures.${alone}`,
    picture: sharesChart(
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
