// The toolbar: examples, undo history, files, links and units.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { until } from "lit/directives/until.js";
import { options } from "../form/choices";
import { fileButton } from "../form/file";
import { inputOf } from "../form/parts";
import type { Message, Renderable } from "../form/state";
import { saveScenario } from "../scenario/files";
import { homeUrl, linkTo, toFragment } from "../scenario/link";
import { presetNamed, presetNames } from "../scenario/presets";
import { chooseUnits, units, type Units } from "../units";
import { copy } from "./clipboard";
import type { Editor } from "./editor";
import { openOverlay } from "./overlay";
import type { Workspace } from "./workspace";

/** A button that the surrounding page adds to the calculator's toolbar. */
export interface Tool {
  label: string;
  run: () => void;
  needsResult?: boolean;
}

export const button = (
  label: string,
  onClick: () => void,
  isEnabled = true,
  title?: string,
): TemplateResult =>
  html`<button type="button" title=${title ?? nothing} ?disabled=${!isEnabled} @click=${onClick}>
    ${label}
  </button>`;

function copyLink({ seeded, now: { designs } }: Editor): Promise<Message> {
  const link = toFragment(seeded, designs).then((fragment) =>
    fragment ? linkTo(fragment) : Promise.reject(new Error()),
  );
  return copy(
    link,
    `Link copied. It holds the whole scenario${designs.length > 0 ? ", and the pinned designs" : ""}.`,
  ).catch(() => ({
    text: `This scenario is too large for a link${designs.length > 0 ? ", with its pinned designs" : ""}.`,
    more: button("Save it as a file", () => void saveScenario(seeded)),
  }));
}

function examplePicker(
  { scenario, now: { loaded }, preset, isEdited }: Editor,
  { load }: Workspace,
): TemplateResult {
  const chosen = isEdited ? undefined : preset;
  const origin = typeof loaded.title === "string" ? `Edited: ${loaded.title}` : "Your own scenario";
  const own = typeof scenario.title === "string" ? scenario.title : origin;
  const option = (name: string): TemplateResult =>
    html`<option value=${name} .selected=${live(name === chosen)}>${presetNamed(name)?.title}</option>`;
  const names = presetNames(scenario.model);
  return html`<label class="picker">
    Example
    <select @change=${(event: Event) => load(presetNamed(inputOf(event).value) ?? scenario)}>
      ${chosen ? nothing : html`<option value="" disabled .selected=${live(true)}>${own}</option>`}
      ${(names.length > 0 ? names : presetNames()).map(option)}
    </select>
  </label>`;
}

export function unitPickers(): TemplateResult {
  const picker = (key: keyof Units, name: string, unitNames: string[]): TemplateResult => {
    const choices = [
      { value: "", label: unitNames.join(" or ") },
      ...unitNames.map((value) => ({ value, label: value })),
    ];
    return html`<select
      aria-label=${name}
      title=${name}
      @change=${(event: Event) => chooseUnits({ [key]: inputOf(event).value })}
    >
      ${options(choices, units[key])}
    </select>`;
  };
  return html`<span class="units"
    >Units
    ${picker("temperature", "Unit of temperatures", ["°C", "K"])}${picker("time", "Unit of lives", ["years", "hours"])}</span
  >`;
}

/** Renders "Open in full": a link to the calculator's page on this site, or a button for the overlay elsewhere. */
function openInFull({ seeded, now: { designs } }: Editor): TemplateResult {
  if (!homeUrl) return button("Open in full", () => openOverlay({ scenario: seeded, designs }));
  const link = toFragment(seeded, designs).then((fragment) => (fragment ? linkTo(fragment) : nothing));
  return html`<a class="button" target="_blank" rel="noopener" href=${until(link, nothing)}>Open in full</a>`;
}

export const undoButton = (editor: Editor, { undo }: Workspace): TemplateResult =>
  button("Undo", undo, editor.past.length > 0 || editor.hasParseError, "Ctrl+Z or ⌘Z");

/** Renders the small widget's buttons. */
export function widgetButtons(editor: Editor, workspace: Workspace): TemplateResult {
  return html`<div class="buttons">
    ${button("Reset", workspace.reset, editor.isEdited)}${openInFull(editor)}
  </div>`;
}

/** Renders the description. Its space stays reserved after an edit, so that a dragged slider does not shift. */
function description({ scenario, now: { loaded } }: Editor): TemplateResult {
  const [text, first] = [scenario, loaded].map(({ description }) =>
    typeof description === "string" ? description : "",
  );
  return html`<p class="description" data-room=${first ?? ""}>
    <span>${text || (first ? "You have changed this example. Reset brings it back." : "")}</span>
  </p>`;
}

/** Renders the toolbar. `tools` is undefined unless the calculator is the whole page. */
export function toolbar(editor: Editor, workspace: Workspace, tools: Tool[] | undefined): TemplateResult {
  const hasResult = workspace.result !== undefined && !workspace.computation.stale;
  const isDone = hasResult && workspace.computation.status === "done";
  return html`<div class="toolbar">
      ${examplePicker(editor, workspace)}
      <div class="buttons">
        ${undoButton(editor, workspace)}${button("Redo", workspace.redo, editor.future.length > 0, "Ctrl+Shift+Z or ⇧⌘Z")}
        ${button("Reset", workspace.reset, editor.isEdited)}
        ${button("Pin", workspace.pin, hasResult, "Keep this design, to compare up to four")}
      </div>
      <div class="buttons">
        ${fileButton("Open", workspace.open)}${button("Save", () => void saveScenario(editor.seeded))}
        ${button("Copy link", () => void copyLink(editor).then(workspace.notify))}
        ${tools?.map(({ label, run, needsResult }) => button(label, run, isDone || !needsResult)) ?? openInFull(editor)}
      </div>
    </div>
    <div class="toolbar about">${description(editor)}${unitPickers()}</div>`;
}

export function messageBar(
  message: Message | undefined,
  dismiss: () => void,
  more: Renderable = nothing,
): TemplateResult {
  return html`<div aria-live="polite">
    ${
      message
        ? html`<div class="notice ${message.isError ? "bad" : ""}">
            <span>${message.text}</span>${message.more}${more}<button
              type="button"
              class="quiet"
              @click=${dismiss}
            >
              Dismiss
            </button>
          </div>`
        : nothing
    }
  </div>`;
}
