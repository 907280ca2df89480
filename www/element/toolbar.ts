// Examples, files and links.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { until } from "lit/directives/until.js";
import { fileButton } from "../form/file";
import type { Message } from "../form/state";
import { inputOf } from "../form/parts";
import type { Draft } from "../scenario/draft";
import { saveScenario } from "../scenario/files";
import { linkTo, toFragment } from "../scenario/link";
import { presetNamed, presetNames } from "../scenario/presets";
import type { Editor } from "./editor";

export interface Actions {
  load: (scenario: Draft) => void;
  open: (files: File[]) => void;
  notify: (message: Message | undefined) => void;
  togglePin: () => void;
  /** Only the calculator's own page offers this. */
  embed?: () => void;
}

/** Falls back to showing the text, where the browser keeps the clipboard closed. */
export async function copy(text: string, done: string): Promise<Message> {
  try {
    await navigator.clipboard.writeText(text);
    return { text: done };
  } catch {
    const more = html`<input
      type="text"
      class="wide"
      readonly
      aria-label="Text to copy"
      .value=${text}
      @focus=${(event: Event) => inputOf(event).select()}
    />`;
    return { text: "The browser keeps the clipboard closed, so copy it from here:", more };
  }
}

async function copyLink(scenario: Draft): Promise<Message> {
  const fragment = await toFragment(scenario);
  if (fragment) return copy(linkTo(fragment), "Link copied. It holds the whole scenario.");
  const more = html`<button type="button" @click=${() => void saveScenario(scenario)}>
    Save it as a file
  </button>`;
  return { text: "This scenario is too large for a link.", more };
}

function examplePicker({ scenario, loaded, preset, isEdited }: Editor, { load }: Actions): TemplateResult {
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

function openInFull({ seeded }: Editor): TemplateResult {
  const link = toFragment(seeded).then((fragment) => (fragment ? linkTo(fragment) : nothing));
  return html`<a class="button" target="_blank" rel="noopener" href=${until(link, nothing)}>Open in full</a>`;
}

function reset(editor: Editor, { load }: Actions): TemplateResult {
  return html`<button type="button" ?disabled=${!editor.isEdited} @click=${() => load(editor.loaded)}>
    Reset
  </button>`;
}

/** All that a small widget offers. */
export function widgetButtons(editor: Editor, actions: Actions): TemplateResult {
  return html`<div class="buttons">${reset(editor, actions)}${openInFull(editor)}</div>`;
}

export function toolbar(editor: Editor, pinned: boolean, canPin: boolean, actions: Actions): TemplateResult {
  const { description } = editor.preset ? editor.loaded : editor.scenario;
  const share = (): void => void copyLink(editor.seeded).then(actions.notify);
  return html`<div class="toolbar">
      ${examplePicker(editor, actions)}
      <div class="buttons">
        <button
          type="button"
          title="Keep this result, to compare the next with it"
          aria-pressed=${pinned}
          ?disabled=${!pinned && !canPin}
          @click=${actions.togglePin}
        >
          Pin
        </button>
        ${reset(editor, actions)} ${fileButton("Open", actions.open)}
        <button type="button" @click=${() => void saveScenario(editor.seeded)}>Save</button>
        <button type="button" @click=${share}>Copy link</button>
        ${actions.embed ? html`<button type="button" @click=${actions.embed}>Embed</button>` : openInFull(editor)}
      </div>
    </div>
    ${typeof description === "string" ? html`<p class="description">${description}</p>` : nothing}`;
}

export function messageBar(message: Message | undefined, dismiss: () => void): TemplateResult {
  return html`<div aria-live="polite">
    ${
      message
        ? html`<div class="notice ${message.bad ? "bad" : ""}">
            <span>${message.text}</span>${message.more}<button type="button" class="quiet" @click=${dismiss}>
              Dismiss
            </button>
          </div>`
        : nothing
    }
  </div>`;
}
