import { html, nothing, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { defineOnce, LightDomElement } from "../light-dom-element";
import { columnFormat, count } from "../format";
import type { Cell, Table } from "./figure";
import { tableInUnits } from "./in-units";

const MAX_ROWS = 300;

const collator = new Intl.Collator("en", { numeric: true });

function compare(a: Cell | undefined, b: Cell | undefined): number {
  return typeof a === "string" || typeof b === "string"
    ? collator.compare(String(a), String(b))
    : (a ?? -Infinity) - (b ?? -Infinity) || 0;
}

/** A table that sorts by any column. */
class TableElement extends LightDomElement {
  @property({ attribute: false }) table: Table = { columns: [], rows: [] };
  @property() label = "";
  /** If set, makes each row's first cell a button. It is called with the row's index in `table`. */
  @property({ attribute: false }) onRow: ((row: number) => void) | undefined;
  @state() private order: { column: number; sign: number } | undefined;

  private heading(title: string, column: number): TemplateResult {
    const sign = this.order?.column === column ? this.order.sign : 0;
    const isText = typeof this.table.rows[0]?.[column] === "string";
    const sort = (): void => {
      this.order = { column, sign: -sign || (isText ? 1 : -1) };
    };
    return html`<th
      scope="col"
      class=${isText ? "text" : ""}
      aria-sort=${sign ? (sign > 0 ? "ascending" : "descending") : nothing}
    >
      <button type="button" @click=${sort}>${title}</button>
    </th>`;
  }

  protected override render(): TemplateResult {
    const [{ order, onRow }, table] = [this, tableInUnits(this.table)];
    const formats = table.columns.map((_, column) =>
      columnFormat(table.rows.map((row) => row[column]).filter((cell) => typeof cell === "number")),
    );
    const text = (cell: Cell, column: number): string =>
      typeof cell === "number" ? (formats[column]?.(cell) ?? "") : (cell ?? "–");
    const rows = order
      ? table.rows.toSorted((a, b) => order.sign * compare(a[order.column], b[order.column]))
      : table.rows;
    const contents = (cell: Cell, column: number): TemplateResult | string =>
      onRow && column === 0
        ? html`<button type="button" class="link">${text(cell, column)}</button>`
        : text(cell, column);
    const line = (row: Cell[]): TemplateResult =>
      html`<tr @click=${() => onRow?.(table.rows.indexOf(row))}>
        ${row.map((cell, column) => html`<td class=${typeof cell === "string" ? "text" : ""}>${contents(cell, column)}</td>`)}
      </tr>`;
    return html`<div class="scroller" tabindex="0" role="group" aria-label=${this.label}>
        <table class="data">
          <thead>
            <tr>
              ${table.columns.map((title, column) => this.heading(title, column))}
            </tr>
          </thead>
          <tbody>
            ${rows.slice(0, MAX_ROWS).map(line)}
          </tbody>
        </table>
      </div>
      ${rows.length > MAX_ROWS ? html`<p class="note">The first ${MAX_ROWS} of ${count(rows.length)} rows. The CSV file has them all.</p>` : nothing}`;
  }
}

defineOnce("corelife-table", TableElement);
