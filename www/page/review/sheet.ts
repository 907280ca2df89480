// A review as one self-contained HTML file, without scripts.
import { pictureAsSvg } from "#wasm";
import { html, nothing, render, type TemplateResult } from "lit";
import { STYLES } from "../../element/styles";
import { legendEntry, type FigureElement } from "../../plots/figure-element";
import { coloursFor } from "../../plots/look";
import type { Described } from "../../scenario/described";
import { withoutHints, type Review } from "./facts";
import sheetStyles from "./sheet.css";

const MOST_TABLE_ROWS = 12;
/** Longer scenario JSON is offered for download but not printed. */
const LONGEST_PRINTED = 3000;
/** Selects the interactive elements, which are removed from the sheet. */
const CONTROLS =
  "corelife-block-editor, corelife-figure corelife-table, .tools, .status, .switcher, .line, select, label, .reading, .cursor, button";

function stillPicture(element: FigureElement, paper: Document): Node {
  const { figure } = element;
  if (!figure) return paper.createTextNode("");
  const look = { ...coloursFor(false), width: 380, height: "chart" in figure.picture ? 230 : 330, zoom: 10 };
  const svg = new DOMParser().parseFromString(
    pictureAsSvg(element.shownPicture(figure), look),
    "image/svg+xml",
  ).documentElement;
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", figure.title);
  return paper.importNode(svg, true);
}

/** Returns a static copy of a card, with plots as SVG. Custom elements are not upgraded in the `paper` document. */
function stillCard(card: Element, paper: Document): Element {
  const copy = paper.importNode(card, true);
  const each = (selector: string, change: (element: Element, index: number) => void): void =>
    copy.querySelectorAll(selector).forEach(change);
  const [plots, names] = [
    card.querySelectorAll<FigureElement>("corelife-figure"),
    card.querySelectorAll<HTMLInputElement>("th input"),
  ];
  each(
    "corelife-figure",
    (plot, index) =>
      plots[index] && plot.querySelector("canvas")?.replaceWith(stillPicture(plots[index], paper)),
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
    `${CONTROLS}, corelife-table tbody tr:nth-child(n + ${MOST_TABLE_ROWS + 1}), corelife-table > .note`,
    (element) => element.remove(),
  );
  each(".note", (note) =>
    note.querySelector("b")
      ? note.lastChild?.replaceWith(withoutHints(note.lastChild.textContent ?? ""))
      : (note.textContent = withoutHints(note.textContent)),
  );
  return copy;
}

const inputList = (inputs: Described[]): TemplateResult =>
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
    ${rest.map((line) => html`<p>${line}</p>`)}${list(review.particulars)}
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
    ${json.length <= LONGEST_PRINTED ? html`<pre>${JSON.stringify(JSON.parse(json))}</pre>` : nothing}`;
}

/** Returns the review sheet's HTML. `cards` are the calculator's live card elements. */
export function asSheet(review: Review, cards: Element[]): string {
  const [paper, main] = [
    document.implementation.createHTMLDocument(`${review.title}: review sheet`),
    document.createElement("main"),
  ];
  render(body(review), main);
  paper.documentElement.lang = "en";
  paper.head.insertAdjacentHTML(
    "afterbegin",
    '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">',
  );
  paper.head.append(
    Object.assign(paper.createElement("style"), { textContent: [...STYLES, sheetStyles].join("") }),
  );
  paper.body.className = "calculator";
  paper.body.append(main);
  paper.getElementById("figures")?.append(...cards.map((card) => stillCard(card, paper)));
  return `<!doctype html>\n${paper.documentElement.outerHTML.replace(/<!--(\?lit\$\d+\$|\?)?-->/g, "")}\n`;
}
