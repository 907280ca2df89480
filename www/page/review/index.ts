// Handing an answer on: as a review sheet, or as a summary in Markdown.
import type { Calculator } from "../../element/calculator";
import { copy } from "../../element/clipboard";
import { download } from "../../scenario/files";
import { reviewOf } from "./facts";
import { asMarkdown } from "./markdown";
import { asSheet } from "./sheet";

/** A card that needs longer is left out. */
const LONGEST_WAIT_MS = 30_000;
const UNFINISHED = ".waiting, .outdated, progress";
/** These only offer to do something. */
const OFFERS = "corelife-use-for-floorplan, corelife-spare-search:not(:has(.legend li))";

export function copySummary(calculator: Calculator): void {
  const text = reviewOf(calculator).then((review) => (review ? asMarkdown(review) : ""));
  void copy(text, "Summary copied, as Markdown.").then(calculator.workspace.notify);
}

export async function saveReviewSheet(calculator: Calculator): Promise<void> {
  const { workspace, renderRoot: root } = calculator;
  const [{ result }, started] = [workspace, performance.now()];
  workspace.notify({ text: "Working out the figures for the review sheet…" });
  root.querySelector("corelife-sensitivity")?.dispatchEvent(new Event("wanted"));
  do await new Promise((resolve) => setTimeout(resolve, 250));
  while (
    root.querySelector(UNFINISHED) &&
    result === workspace.result &&
    performance.now() - started < LONGEST_WAIT_MS
  );
  const review = await reviewOf(calculator);
  if (!review || result !== workspace.result || workspace.computation.stale) {
    workspace.notify({
      text: "No review sheet was made, because the scenario changed meanwhile.",
      bad: true,
    });
    return;
  }
  const cards = [...root.querySelectorAll(".comparison, [data-plot]")].filter(
    (card) => !card.querySelector(OFFERS),
  );
  const finished = cards.filter((card) => !card.querySelector(UNFINISHED));
  download("corelife-review.html", new Blob([asSheet(review, finished)], { type: "text/html" }));
  const unfinished =
    finished.length < cards.length ? " Figures that were still being worked out are not in it." : "";
  workspace.notify({ text: `The review sheet is saved. It opens and prints without Corelife.${unfinished}` });
}
