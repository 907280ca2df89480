// A review as one self-contained HTML file, without scripts.
import { pictureAsSvg } from "#wasm";
import { html, nothing, render, type TemplateResult } from "lit";
import { STYLES } from "../../element/styles";
import { legendEntry, type FigureElement } from "../../plots/figure-element";
import { coloursFor } from "../../plots/style";
import type { InputDescription } from "../../scenario/describe";
import { withoutHints, type Review } from "./contents";
import sheetStyles from "./sheet.css";

const MAX_TABLE_ROWS = 12;
/** Longer scenario JSON is offered for download but not printed. */
const MAX_PRINTED_JSON_LENGTH = 3000;
/** Selects the interactive elements, which are removed from the sheet. */
const CONTROLS_SELECTOR =
  "corelife-block-editor, corelife-figure corelife-table, .tools, .status, .switcher, .line, select, label, .reading, .cursor, button";

function staticPicture(element: FigureElement, sheetDocument: Document): Node {
  const { figure } = element;
  if (!figure) return sheetDocument.createTextNode("");
  const look = { ...coloursFor(false), width: 380, height: "chart" in figure.picture ? 230 : 330, zoom: 10 };
  const svg = new DOMParser().parseFromString(
    pictureAsSvg(element.displayPicture(figure), look),
    "image/svg+xml",
  ).documentElement;
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", figure.title);
  return sheetDocument.importNode(svg, true);
}

/**
 * Returns a static copy of a card, with plots as SVG. Custom elements are not upgraded in the `sheetDocument`
 * document.
 */
function staticCard(card: Element, sheetDocument: Document): Element {
  const copy = sheetDocument.importNode(card, true);
  const each = (selector: string, change: (element: Element, index: number) => void): void =>
    copy.querySelectorAll(selector).forEach(change);
  const [plots, names] = [
    card.querySelectorAll<FigureElement>("corelife-figure"),
    card.querySelectorAll<HTMLInputElement>("th input"),
  ];
  each(
    "corelife-figure",
    (plot, index) =>
      plots[index] && plot.querySelector("canvas")?.replaceWith(staticPicture(plots[index], sheetDocument)),
  );
  each("corelife-figure", (plot, index) => {
    const [picture, legend] = [plots[index]?.figure?.picture, document.createElement("ul")];
    const series = picture && "chart" in picture ? picture.chart.series : [];
    // Rebuild the legend in the light theme, without the curve from before the last change.
    render(series.length > 1 ? series.map((one) => legendEntry(one, false)) : nothing, legend);
    plot.querySelector(".legend")?.replaceChildren(...legend.children);
  });
  each("th input", (input, index) => input.replaceWith(names[index]?.value ?? ""));
  each("corelife-table button", (button) => button.replaceWith(button.textContent));
  each(
    `${CONTROLS_SELECTOR}, corelife-table tbody tr:nth-child(n + ${MAX_TABLE_ROWS + 1}), corelife-table > .note`,
    (element) => element.remove(),
  );
  each(".note", (note) =>
    note.querySelector("b")
      ? note.lastChild?.replaceWith(withoutHints(note.lastChild.textContent ?? ""))
      : (note.textContent = withoutHints(note.textContent)),
  );
  return copy;
}

const inputList = (inputs: InputDescription[]): TemplateResult =>
  html`<dl class="inputs-given">
    ${inputs.map(
      ({ label, text }) =>
        html`<div>
          <dt>${label}</dt>
          <dd>${text}</dd>
        </div>`,
    )}
  </dl>`;

const list = (items: string[]): TemplateResult =>
  html`<ul>
    ${items.map((item) => html`<li>${item}</li>`)}
  </ul>`;

function body(review: Review): TemplateResult {
  const {
    verdict: [answer, ...rest],
    method,
    link,
    json,
    notices,
  } = review;
  return html`<h1>${review.title}</h1>
    <p class="note">${review.provenance}</p>
    <h2>Verdict</h2>
    <p class="answer">${answer}</p>
    ${rest.map((line) => html`<p>${line}</p>`)}${list(review.details)}
    <h2>Calibration</h2>
    <p>${review.calibration}</p>
    <h2>Notices</h2>
    ${notices.length > 0 ? list(notices) : html`<p>None.</p>`}
    <h2>Inputs</h2>
    ${inputList(review.inputs)}
    ${
      review.defaults.length > 0
        ? html`<h3>Left at their defaults</h3>
            ${inputList(review.defaults)}`
        : nothing
    }
    <h2>Figures</h2>
    <div id="figures"></div>
    <h2>Method</h2>
    <p>${method.steps}</p>
    ${list(method.assumptions)}
    <p>Source: ${method.source}</p>
    <h2>To reopen</h2>
    <p>
      ${link ? html`<a href=${link}>Open it in Corelife</a>, or save` : "Save"}
      <a download="scenario.json" href="data:application/json,${encodeURIComponent(json)}"
        >the scenario with its files</a
      >
      and drop that on the calculator.
    </p>
    ${json.length <= MAX_PRINTED_JSON_LENGTH ? html`<pre>${JSON.stringify(JSON.parse(json))}</pre>` : nothing}`;
}

/** Returns the review sheet's HTML. `cards` are the calculator's live card elements. */
export function asSheet(review: Review, cards: Element[]): string {
  const [sheetDocument, main] = [
    document.implementation.createHTMLDocument(`${review.title}: review sheet`),
    document.createElement("main"),
  ];
  render(body(review), main);
  sheetDocument.documentElement.lang = "en";
  sheetDocument.head.insertAdjacentHTML(
    "afterbegin",
    '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">',
  );
  sheetDocument.head.append(
    Object.assign(sheetDocument.createElement("style"), { textContent: [...STYLES, sheetStyles].join("") }),
  );
  sheetDocument.body.className = "calculator";
  sheetDocument.body.append(main);
  sheetDocument.getElementById("figures")?.append(...cards.map((card) => staticCard(card, sheetDocument)));
  return `<!doctype html>\n${sheetDocument.documentElement.outerHTML.replace(/<!--(\?lit\$\d+\$|\?)?-->/g, "")}\n`;
}
