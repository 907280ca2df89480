// Controls for files that are part of the scenario.
import { html, nothing, type TemplateResult } from "lit";
import { fileText } from "../scenario/describe";
import { isDraft, type Value } from "../scenario/draft";
import { asScenarioFile } from "../scenario/files";
import type { Control } from "./control";
import { errorText, inputOf, noticeText } from "./parts";

export function fileButton(label: string, onFiles: (files: File[]) => void, name = label): TemplateResult {
  const onChange = (event: Event): void => {
    const input = inputOf(event);
    onFiles([...(input.files ?? [])]);
    input.value = "";
  };
  return html`<label class="button"
    >${label}<input type="file" multiple class="unseen" aria-label=${name} @change=${onChange}
  /></label>`;
}

export function fileControl(control: Control, removable: boolean): TemplateResult {
  const { form, path, field, value, id } = control;
  const choose = ([file]: File[]): void => {
    if (file) void asScenarioFile(file).then((contents) => form.set({ [path]: contents }));
  };
  const verb = value === undefined ? "Choose" : "Replace";
  return html`<div class="field" data-path=${path}>
    <div class="line">
      <span class="file">${field.label}<small>${fileText(value)}</small></span>
      ${
        removable && value !== undefined
          ? html`<button
              type="button"
              class="quiet"
              aria-label="Remove ${field.label}"
              @click=${() => form.set({ [path]: undefined })}
            >
              Remove
            </button>`
          : nothing
      }
      ${fileButton(verb, choose, `${verb} ${field.label}`)}
    </div>
    ${errorText(id, form.errors(path, true))}${noticeText(control)}
    <p class="help">${field.help}</p>
  </div>`;
}

/** Renders a set of files keyed by file name. */
export function namedFilesControl(control: Control): TemplateResult {
  const { form, path, field, value, id } = control;
  const entries = Object.entries(isDraft(value) ? value : {});
  const setEntries = (newEntries: typeof entries): void =>
    form.set({ [path]: newEntries.length > 0 ? Object.fromEntries(newEntries) : undefined });
  const read = async (file: File): Promise<[string, Value]> => [file.name, await asScenarioFile(file)];
  const add = (files: File[]): void =>
    void Promise.all(files.map(read)).then((added) => setEntries([...entries, ...added]));
  const entry = ([name]: (typeof entries)[0]): TemplateResult =>
    html`<div class="line">
      <span class="file"><small>${name}</small></span>
      <button
        type="button"
        class="quiet"
        aria-label="Remove ${name}"
        @click=${() => setEntries(entries.filter(([other]) => other !== name))}
      >
        Remove
      </button>
    </div>`;
  return html`<div class="field" data-path=${path}>
    <div class="line">
      <span class="file">${field.label}</span>${fileButton("Add", add, `Add to ${field.label}`)}
    </div>
    ${entries.map(entry)}${errorText(id, form.errors(path, true))}${noticeText(control)}
    <p class="help">${field.help}</p>
  </div>`;
}
