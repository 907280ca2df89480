// Exports a result as a review sheet or as a Markdown summary.
import type { Calculator } from "../../element/calculator";
import { copy } from "../../element/clipboard";
import { download } from "../../scenario/files";
import { reviewOf } from "./contents";
import { asMarkdown } from "./markdown";
import { asSheet } from "./sheet";

/** Timeouts, after which unfinished cards are omitted. The summary's is shorter: the user is about to paste it. */
const TIMEOUT_MS = { sheet: 30_000, summary: 2000 };
const UNFINISHED_SELECTOR = ".waiting, .outdated, progress, [data-status=running]";

interface Cards {
  finished: Element[];
  isComplete: boolean;
}

/** Waits for the cards to finish and returns those that did, or undefined if the scenario changes meanwhile. */
async function waitForCards(
  { workspace, renderRoot: root }: Calculator,
  timeoutMs: number,
): Promise<Cards | undefined> {
  const [{ result }, deadline] = [workspace, performance.now() + timeoutMs];
  const isCurrent = (): boolean => result === workspace.result && !workspace.computation.stale;
  root.querySelector("corelife-sensitivity")?.dispatchEvent(new Event("wanted"));
  do await new Promise((resolve) => setTimeout(resolve, 100));
  while (root.querySelector(UNFINISHED_SELECTOR) && isCurrent() && performance.now() < deadline);
  const cards = [...root.querySelectorAll(".comparison, [data-plot]:not(:has(.offer))")];
  const finished = cards.filter((card) => !card.querySelector(UNFINISHED_SELECTOR));
  return isCurrent() ? { finished, isComplete: finished.length === cards.length } : undefined;
}

export function copySummary(calculator: Calculator): void {
  const { notify } = calculator.workspace;
  const text = waitForCards(calculator, TIMEOUT_MS.summary).then(async (cards) => {
    const review = cards && (await reviewOf(calculator, cards.finished));
    if (!review) throw new Error("No summary was copied, because the scenario changed meanwhile.");
    return asMarkdown(review);
  });
  notify({ text: "Writing the summary…" });
  copy(text, "Summary copied, as Markdown.").then(notify, (error: unknown) =>
    notify({ text: (error as Error).message, isError: true }),
  );
}

export async function saveReviewSheet(calculator: Calculator): Promise<void> {
  const { notify } = calculator.workspace;
  notify({ text: "Working out the figures for the review sheet…" });
  const cards = await waitForCards(calculator, TIMEOUT_MS.sheet);
  const review = cards && (await reviewOf(calculator, cards.finished));
  if (!review) {
    notify({ text: "No review sheet was made, because the scenario changed meanwhile.", isError: true });
    return;
  }
  download("corelife-review.html", new Blob([asSheet(review, cards.finished)], { type: "text/html" }));
  const unfinished = cards.isComplete ? "" : " Figures that were still being worked out are not in it.";
  notify({ text: `The review sheet is saved. It opens and prints without Corelife.${unfinished}` });
}
