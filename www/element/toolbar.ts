// Examples, files and links.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { fileButton } from "../form/file";
import type { Notice } from "../form/form";
import { inputOf } from "../form/parts";
import type { Draft } from "../scenario/draft";
import { saveScenario } from "../scenario/files";
import { linkTo, toFragment } from "../scenario/link";
import { presetNamed, presetNames } from "../scenario/presets";
import type { Editor } from "./editor";

export interface Actions {
  load: (scenario: Draft) => void;
  open: (files: File[]) => void;
  notify: (notice: Notice | undefined) => void;
  togglePin: () => void;
}

async function copyLink(scenario: Draft): Promise<Notice> {
  const fragment = await toFragment(scenario);
  if (fragment === undefined) {
    const more = html`<button type="button" @click=${() => void saveScenario(scenario)}>
      Save it as a file
    </button>`;
    return { text: "This scenario is too large for a link.", more };
  }
  const link = linkTo(fragment);
  try {
    await navigator.clipboard.writeText(link);
    return { text: "Link copied. It holds the whole scenario." };
  } catch {
    const more = html`<input
      type="text"
      class="wide"
      readonly
      aria-label="Link"
      .value=${link}
      @focus=${(event: Event) => inputOf(event).select()}
    />`;
    return { text: "The browser keeps the clipboard closed, so copy the link from here:", more };
  }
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
        <button type="button" ?disabled=${!editor.isEdited} @click=${() => actions.load(editor.loaded)}>
          Reset
        </button>
        ${fileButton("Open", actions.open)}
        <button type="button" @click=${() => void saveScenario(editor.seeded)}>Save</button>
        <button type="button" @click=${share}>Copy link</button>
      </div>
    </div>
    ${typeof description === "string" ? html`<p class="description">${description}</p>` : nothing}`;
}

export function noticeBar(notice: Notice | undefined, dismiss: () => void): TemplateResult {
  return html`<div aria-live="polite">
    ${
      notice
        ? html`<div class="notice ${notice.bad ? "bad" : ""}">
            <span>${notice.text}</span>${notice.more}<button type="button" class="quiet" @click=${dismiss}>
              Dismiss
            </button>
          </div>`
        : nothing
    }
  </div>`;
}
