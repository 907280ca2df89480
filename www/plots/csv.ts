import type { Cell, Table } from "./figure";

function csvField(cell: Cell): string {
  if (typeof cell !== "string") return cell === null ? "" : String(cell);
  // A spreadsheet would evaluate text that starts like a formula (CSV injection); the apostrophe prevents that.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Formats a table as CSV, with a byte-order mark, without which Excel misreads non-ASCII text. */
export function toCsv({ columns, rows }: Table): string {
  return `\ufeff${[columns, ...rows].map((row) => row.map(csvField).join(",")).join("\r\n")}\r\n`;
}
