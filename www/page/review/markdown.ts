// A review as Markdown.
import type { Review } from "./contents";

/** Longer scenario JSON is omitted, leaving the link or the review sheet to carry it. */
const MAX_JSON_LENGTH = 6000;

/** Escapes Markdown syntax, so that user-supplied names and titles stay plain text. */
const escapeMarkdown = (text: string): string =>
  text.replace(/[\\`*[\]<>|~&]|(?<!\w)_|_(?!\w)|^[#+-](?=\s)/g, "\\$&").replace(/\s*[\r\n]\s*/g, " ");

const list = (items: string[]): string => items.map((item) => `- ${escapeMarkdown(item)}`).join("\n");

function table([headings = [], ...rows]: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.map(escapeMarkdown).join(" | ")} |`;
  return rows.length > 0
    ? [line(headings), `|${" --- |".repeat(headings.length)}`, ...rows.map(line)].join("\n")
    : "";
}

export function asMarkdown(review: Review): string {
  const { verdict, inputs, defaults, method, link, json } = review;
  const section = (heading: string, ...parts: string[]): string[] =>
    parts.some(Boolean) ? [`## ${heading}`, ...parts] : [];
  const rows = inputs.map(({ label, text }) => [label, text]);
  const others = defaults.map(({ label, text }) => `${label} ${text}`).join("; ");
  const parts = [
    `# ${escapeMarkdown(review.title)}`,
    ...verdict.map((line, index) => (index === 0 ? `**${escapeMarkdown(line)}**` : escapeMarkdown(line))),
    list(review.details),
    ...section("Calibration", escapeMarkdown(review.calibration)),
    ...section("Notices", list(review.notices) || "None."),
    ...section("Designs compared", table(review.designs)),
    ...section(
      "Inputs",
      table([["Input", "Value"], ...rows]),
      others && escapeMarkdown(`Left at their defaults: ${others}.`),
    ),
    ...section(
      "Figures",
      list(review.figures.map(([title, caption]) => `${title}${title.endsWith("?") ? "" : "."} ${caption}`)),
    ),
    ...section(
      "Method",
      escapeMarkdown(method.steps),
      list(method.assumptions),
      escapeMarkdown(`Source: ${method.source}`),
    ),
    ...section(
      "To reopen",
      escapeMarkdown(review.provenance),
      link ? `[Open it in Corelife](<${link}>)` : "",
      json.length <= MAX_JSON_LENGTH
        ? `\`\`\`json\n${json}\`\`\``
        : link
          ? ""
          : "The scenario's files are too large for this text. The review sheet holds them.",
    ),
  ];
  return `${parts.filter(Boolean).join("\n\n")}\n`;
}
