// lessons.html: gives feedback on quiz answers, applies the display units, and prepares the widgets for printing.
import { render } from "lit";
import { unitPickers } from "../element/toolbar";
import { setHomeUrl } from "../scenario/link";
import { celsius, timeText, unitChanges } from "../units";
import { persistUnits } from "./unit-storage";

/** The longest wait for one widget, so that a slow lesson does not delay the rest. */
const WIDGET_TIMEOUT_MS = 200;

setHomeUrl(new URL("index.html", location.href));
persistUnits();

/** Converts each `<data>` element, whose value is in K, years or hours. Class `exact` shows times to six digits. */
function showUnits(): void {
  render(unitPickers(), document.querySelector("#units") as HTMLElement);
  for (const quantity of document.querySelectorAll("data")) {
    const [numberText = "", unit = ""] = quantity.value.split(" ");
    const digits = quantity.matches(".exact") ? 6 : Math.max(numberText.replace(/\.|0+$/g, "").length, 3);
    quantity.textContent =
      unit === "K" ? celsius(Number(numberText)) : timeText(Number(numberText), unit, digits);
  }
}

function attachQuizFeedback(quiz: HTMLFieldSetElement): void {
  const feedback = Object.assign(document.createElement("p"), { className: "reply", ariaLive: "polite" });
  quiz.append(feedback);
  quiz.addEventListener("change", ({ target }) => {
    const { right, wrong } = (target as HTMLInputElement).dataset;
    const verdict = Object.assign(document.createElement("b"), {
      textContent: right === undefined ? "Not so. " : "Right. ",
    });
    feedback.classList.toggle("right", right !== undefined);
    feedback.replaceChildren(verdict, right ?? wrong ?? "");
  });
}

/** Starts every widget in turn, because printing cannot wait for one that has not been scrolled into view. */
async function startOffscreenWidgets(): Promise<void> {
  for (const widget of document.querySelectorAll("corelife-calculator")) {
    if (widget.report) continue;
    widget.seen = true;
    await new Promise((resolve) => {
      widget.addEventListener("result", resolve, { once: true });
      setTimeout(resolve, WIDGET_TIMEOUT_MS);
    });
  }
}

function openExplanations(): void {
  const closed = [...document.querySelectorAll("details")].filter(({ open }) => !open);
  closed.forEach((details) => (details.open = true));
  addEventListener("afterprint", () => closed.forEach((details) => (details.open = false)), { once: true });
}

showUnits();
unitChanges.addEventListener("change", showUnits);
document.querySelectorAll("fieldset").forEach(attachQuizFeedback);
addEventListener("beforeprint", openExplanations);
void startOffscreenWidgets();
