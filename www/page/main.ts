// The page around the calculator: model tabs, the URL, and saved work.
import type { ModelName } from "../engine/types";
import { setHome, type Linked } from "../scenario/link";
import { DEFAULT_PRESET, TABS } from "../views/tabs";
import { recall, recallTab, remember, rememberTab } from "./address";
import { offerEmbedding } from "./embed-dialog";
import { forgetUnits, keepUnits } from "./kept-units";
import { copySummary, saveReviewSheet } from "./review";
import { clearWork, keepWork, restoreWork } from "./storage";

setHome(new URL(location.href));
keepUnits();

const calculator = document.createElement("corelife-calculator");
const { workspace } = calculator;
const message = document.querySelector("#message") as HTMLElement;
calculator.page = true;
calculator.tools = [
  { label: "Copy summary", needsAnswer: true, run: () => copySummary(calculator) },
  { label: "Review sheet", needsAnswer: true, run: () => void saveReviewSheet(calculator) },
  { label: "Embed", run: () => void offerEmbedding(calculator) },
];

/** Whether the scenario being shown came from the URL, and so needs no new history entry. */
let isFromAddress = false;

/** Shows a scenario. If it comes without designs, the pinned ones are kept. */
function show({ scenario, designs }: Linked): void {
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

function markTab(model: unknown): void {
  for (const tab of tabs) {
    const [isCurrent, bar] = [tab.value === model, tab.parentElement as HTMLElement];
    // On a phone, the bar is wider than the screen.
    if (isCurrent && tab.ariaCurrent !== "true")
      bar.scrollLeft = tab.offsetLeft - (bar.clientWidth - tab.offsetWidth) / 2;
    tab.ariaCurrent = String(isCurrent);
  }
}

workspace.onChange = (editor) => {
  markTab(editor.scenario.model);
  rememberTab(editor.scenario.model);
  keepWork(editor);
  if (!isFromAddress) {
    message.textContent = "";
    remember({ scenario: editor.seeded, designs: editor.now.designs });
  }
  isFromAddress = false;
};

/** Shows the scenario in the URL, or the latest work on `model` if the URL has none. */
async function followAddress(model: ModelName): Promise<void> {
  message.textContent = "";
  const linked = await recall().catch((error: unknown) => {
    message.textContent = `${(error as Error).message} ${workspace.editors.has(model) ? "Your latest work" : "The first example"} is shown instead.`;
    return undefined;
  });
  isFromAddress = true;
  if (linked) show(linked);
  else showModel(model);
}

/** Clears all saved work after confirmation, because Undo cannot restore it. */
async function clear(): Promise<void> {
  if (!confirm("Clear the scenarios, files and pinned designs of every tab from this browser?")) return;
  await clearWork();
  forgetUnits();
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
  await followAddress(latest);
  const model = recallTab() ?? (calculator.scenario as typeof first).model;
  if (isReload && workspace.editors.has(model)) showModel(model as ModelName);
  document.querySelector("main")?.append(calculator);
  addEventListener("popstate", () => {
    // The visit's first history entry has no fragment.
    if (location.hash.length > 1 || history.state) return void followAddress(latest);
    isFromAddress = true;
    show({ scenario: first, designs: [] });
  });
}

document.addEventListener("keydown", calculator.onHistoryKey);
for (const type of ["dragover", "dragleave", "drop"] as const)
  document.addEventListener(type, calculator.onDrag);
document.querySelector("#clear")?.addEventListener("click", () => void clear());
void start();
