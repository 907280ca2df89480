// The contents of a review of the current result. Its text is read from the screen, so the two cannot disagree.
import version from "#version";
import type { Calculator } from "../../element/calculator";
import { inputsOf } from "../../element/comparison";
import type { InputDescription } from "../../scenario/describe";
import { scenarioJson } from "../../scenario/files";
import { linkTo, toFragment } from "../../scenario/link";
import { viewOf } from "../../views/registry";
import { TABS } from "../../views/tabs";
import type { View } from "../../views/view";

export interface Review {
  title: string;
  /** The verdict on the requirement, if any, followed by the result and its uncertainty. */
  verdict: string[];
  details: string[];
  /** How the lifetimes are calibrated. */
  calibration: string;
  notices: string[];
  /** The inputs that the scenario sets. */
  inputs: InputDescription[];
  /** The inputs left at their defaults, where the page has a field for them. */
  defaults: InputDescription[];
  /** The rows of the comparison table, headings first. Empty without pinned designs. */
  designs: string[][];
  /** Each figure's title and caption. */
  figures: [string, string][];
  method: View["method"];
  /** The version, the seed and the date. */
  provenance: string;
  link: string | undefined;
  json: string;
}

const NO_CALIBRATION =
  "The lives follow from the inputs as they are given. This model has no calibration of its own.";

const textOf = (element: Element | null | undefined): string =>
  element?.textContent.replace(/[ \n]+/g, " ").trim() ?? "";

/** Returns a card's titles and captions. A sensitivity ranking has no plot, so its findings are used instead. */
const captionsIn = (card: Element): Review["figures"] =>
  [...card.querySelectorAll("figcaption, .ranking")].map((caption) => [
    textOf(caption.querySelector("h2")),
    withoutHints(
      [caption.querySelector(".note"), ...caption.querySelectorAll(".lead")].map(textOf).join(" "),
    ),
  ]);

/** Returns the review, or undefined if there is no result yet. It reads the DOM before its first `await`. */
export async function reviewOf(
  { workspace: { editor, result }, renderRoot: root }: Calculator,
  cards: Element[],
): Promise<Review | undefined> {
  const view = viewOf(result?.report.model);
  if (!editor || !result || !view) return undefined;
  const { scenario, report } = result;
  const all = (selector: string): Element[] => [...root.querySelectorAll(selector)];
  const headlineValue = root.querySelector(".mttf")?.cloneNode(true) as Element;
  headlineValue.querySelector(".moved")?.remove();
  headlineValue.querySelector("small")?.replaceWith(`(${textOf(headlineValue.querySelector("small"))})`);
  const inputs = [...inputsOf(view, scenario).values()].filter(({ path }) => path !== "solver.seed");
  const cells = (row: Element): string[] =>
    [...row.children].map((cell) => cell.querySelector("input")?.value ?? textOf(cell));
  const seed = report.seed === undefined ? "No random numbers were drawn" : `Seed ${report.seed}`;
  const contents = {
    title: typeof scenario.title === "string" ? scenario.title : TABS[report.model].label,
    verdict: [
      ...all(".headline .verdict").map(textOf),
      `${textOf(root.querySelector(".subject"))} ${textOf(headlineValue)}.`,
      ...all(".headline .uncertainty").map(textOf),
    ],
    details: [
      ...all(".facts > div").map(
        (fact) => `${textOf(fact.querySelector("dt"))}: ${textOf(fact.querySelector("dd"))}`,
      ),
      ...all(".particulars .remark:not(.warning, .stale)").map(textOf),
    ],
    calibration: view.origin?.(result) ?? NO_CALIBRATION,
    notices: report.warnings,
    inputs: inputs.filter(({ isExplicit }) => isExplicit),
    defaults: inputs.filter(
      ({ isExplicit, text, path }) =>
        !isExplicit &&
        !result.unusedFields?.has(path) &&
        !["none", "off", "automatic"].includes(text) &&
        root.querySelector(`[data-path="${path}"]`),
    ),
    designs: all(".comparison .scroller.whole tr").map(cells),
    figures: cards.filter((card) => card.matches("[data-plot]")).flatMap(captionsIn),
    method: view.method,
    provenance: `Corelife ${version}, scenario format ${report.version}. ${seed}. Made on ${new Date().toISOString().slice(0, 10)}.`,
  };
  const fragment = await toFragment(scenario, editor.now.designs);
  return { ...contents, link: fragment && linkTo(fragment), json: await scenarioJson(scenario) };
}

/** Removes hints about interaction from a caption, for print. */
export const withoutHints = (caption: string): string =>
  caption.replace(/ (Click|A name edits) [^.]*\./g, "");
