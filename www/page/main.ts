// The page around the calculator: its address, and the choice of model.
import type { Draft } from "../scenario/draft";
import { presetNamed } from "../scenario/presets";
import { DEFAULT_PRESET, TAB_LABELS } from "../views/tabs";
import { recall, remember } from "./address";

const calculator = document.createElement("corelife-calculator");
calculator.toggleAttribute("page", true);
const message = document.querySelector("#message") as HTMLElement;
const tabs = Object.entries(TAB_LABELS).map(([value, textContent]) =>
  Object.assign(document.createElement("button"), { type: "button", value, textContent }),
);
document.querySelector("nav")?.prepend(...tabs);
/** Each model's latest scenario, so that looking at another model loses nothing. */
const latest = new Map<unknown, Draft>();

function note(scenario: Draft): void {
  latest.set(scenario.model, scenario);
  for (const tab of tabs) tab.setAttribute("aria-current", String(tab.value === scenario.model));
}

function show(scenario: Draft | undefined): Draft {
  // A copy, because the calculator ignores being given the very object that it started from.
  const shown = { ...(scenario ?? presetNamed(DEFAULT_PRESET)) };
  calculator.scenario = shown;
  note(shown);
  return shown;
}

async function followAddress(): Promise<void> {
  message.textContent = "";
  try {
    show(await recall());
  } catch (error) {
    message.textContent = `${(error as Error).message} The first example is shown instead.`;
    show(undefined);
  }
}

calculator.addEventListener("change", (event) => {
  if (!(event instanceof CustomEvent)) return;
  message.textContent = "";
  note(event.detail as Draft);
  remember(event.detail as Draft);
});
for (const tab of tabs) {
  tab.addEventListener("click", () => remember(show(latest.get(tab.value) ?? presetNamed(tab.value)), 0));
}
addEventListener("popstate", () => void followAddress());
void followAddress().then(() => document.querySelector("main")?.append(calculator));
