// The page around the calculator: model tabs, the URL, and saved work.
import type { ModelName } from "../engine/types";
import { setHomeUrl, type LinkState } from "../scenario/link";
import { DEFAULT_PRESET, TABS } from "../views/tabs";
import { loadFromUrl, loadTab, saveToUrl, saveTab } from "./url-state";
import { openEmbedDialog } from "./embed-dialog";
import { clearStoredUnits, persistUnits } from "./unit-storage";
import { copySummary, saveReviewSheet } from "./review";
import { clearWork, saveWork, restoreWork } from "./storage";

setHomeUrl(new URL(location.href));
persistUnits();

const calculator = document.createElement("corelife-calculator");
const { workspace } = calculator;
const message = document.querySelector("#message") as HTMLElement;
calculator.page = true;
calculator.tools = [
  { label: "Copy summary", needsResult: true, run: () => copySummary(calculator) },
  { label: "Review sheet", needsResult: true, run: () => void saveReviewSheet(calculator) },
  { label: "Embed", run: () => void openEmbedDialog(calculator) },
];

/** Whether the scenario being shown came from the URL, and so needs no new history entry. */
let isFromUrl = false;

/** Shows a scenario. If it comes without designs, the pinned ones are kept. */
function show({ scenario, designs }: LinkState): void {
  calculator.designs = designs.length > 0 ? designs : undefined;
  // Pass a copy, because the calculator ignores being assigned the same object again.
  calculator.scenario = { ...scenario };
}

const showModel = (model: ModelName): void => show({ scenario: workspace.latestOf(model), designs: [] });

const tabs = Object.entries(TABS).map(([value, { label, question }]) => {
  const tab = Object.assign(document.createElement("button"), {
    type: "button",
    value,
    title: question,
  });
  tab.append(`${label} `, Object.assign(document.createElement("small"), { textContent: question }));
  tab.addEventListener("click", () => showModel(value as ModelName));
  return tab;
});
document.querySelector("nav")?.append(...tabs);

function highlightTab(model: unknown): void {
  for (const tab of tabs) {
    const [isCurrent, bar] = [tab.value === model, tab.parentElement as HTMLElement];
    // On a phone, the bar is wider than the screen.
    if (isCurrent && tab.ariaCurrent !== "true")
      bar.scrollLeft = tab.offsetLeft - (bar.clientWidth - tab.offsetWidth) / 2;
    tab.ariaCurrent = String(isCurrent);
  }
}

workspace.onChange = (editor) => {
  highlightTab(editor.scenario.model);
  saveTab(editor.scenario.model);
  saveWork(editor);
  if (!isFromUrl) {
    message.textContent = "";
    saveToUrl({ scenario: editor.seeded, designs: editor.now.designs });
  }
  isFromUrl = false;
};

/** Shows the scenario in the URL, or the latest work on `model` if the URL has none. */
async function showFromUrl(model: ModelName): Promise<void> {
  message.textContent = "";
  const linkState = await loadFromUrl().catch((error: unknown) => {
    message.textContent = `${(error as Error).message} ${workspace.editors.has(model) ? "Your latest work" : "The first example"} is shown instead.`;
    return undefined;
  });
  isFromUrl = true;
  if (linkState) show(linkState);
  else showModel(model);
}

/** Clears all saved work after confirmation, because Undo cannot restore it. */
async function clear(): Promise<void> {
  if (!confirm("Clear the scenarios, files and pinned designs of every tab from this browser?")) return;
  await clearWork();
  clearStoredUnits();
  history.replaceState(null, "", location.href.replace(/#.*/s, ""));
  location.reload();
}

async function start(): Promise<void> {
  const editors = await restoreWork(
    () => (message.textContent = "The browser has no room to keep this work. Save it as a file."),
  );
  for (const editor of editors) workspace.editors.set(editor.scenario.model, editor);
  const latest = (editors.at(-1)?.scenario.model ?? DEFAULT_PRESET) as ModelName;
  const first = workspace.latestOf(latest);
  // After a reload, the saved work may be newer than the URL.
  const isReload =
    (performance.getEntriesByType("navigation")[0] as PerformanceNavigationTiming | undefined)?.type ===
    "reload";
  await showFromUrl(latest);
  const model = loadTab() ?? (calculator.scenario as typeof first).model;
  if (isReload && workspace.editors.has(model)) showModel(model as ModelName);
  document.querySelector("main")?.append(calculator);
  addEventListener("popstate", () => {
    // The visit's first history entry has no fragment.
    if (location.hash.length > 1 || history.state) return void showFromUrl(latest);
    isFromUrl = true;
    show({ scenario: first, designs: [] });
  });
}

document.addEventListener("keydown", calculator.onHistoryKey);
for (const type of ["dragover", "dragleave", "drop"] as const)
  document.addEventListener(type, calculator.onDrag);
document.querySelector("#clear")?.addEventListener("click", () => void clear());
void start();
