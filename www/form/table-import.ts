// Imports a whole table from a spreadsheet, by pasting or from a file.
import { html, type TemplateResult } from "lit";
import { ref } from "lit/directives/ref.js";
import { asError } from "../engine/types";
import type { Draft } from "../scenario/draft";
import { readText } from "../scenario/files";
import { fileButton } from "./file";
import type { Form } from "./form";
import { errorText, inputOf } from "./parts";
import type { Renderable } from "./state";

export interface ImportResult {
  changes: Draft;
  /** Notes on how the table was interpreted and what else it changed. */
  remarks: string[];
}

export interface ImportOptions {
  /** The table's name in messages, as in "the tests". */
  name: string;
  path: string;
  /** Examples of recognised column headings. */
  example: string;
  /** Parses the table, and throws if it is invalid. */
  read: (scenario: Draft, text: string) => ImportResult;
}

/** The outcome of the last import into each table. Rejected text stays in its text area, to be corrected. */
const outcomes = new WeakMap<
  Form["state"]["typed"],
  Record<string, { error?: string; remarks?: string } | undefined>
>();

/** Adds import controls to `table`. Pasting a table anywhere inside it also replaces its contents. */
export function withTableImport(
  form: Form,
  { name, path, example, read }: ImportOptions,
  table: Renderable,
): TemplateResult {
  const { scenario, typed, notify } = form.state;
  const id = `${path.replaceAll(".", "-")}-import`;
  const importText = (text: string, root: Element): void => {
    const textarea = root.closest(".importable")?.querySelector("textarea");
    try {
      const { changes, remarks } = read(scenario, text);
      outcomes.set(typed, { ...outcomes.get(typed), [path]: { remarks: remarks.join(" ") } });
      if (textarea) textarea.value = "";
      notify(undefined);
      form.set(changes, { path });
    } catch (thrown) {
      outcomes.set(typed, { ...outcomes.get(typed), [path]: { error: asError(thrown).message } });
      if (textarea) textarea.value = text;
      notify({ text: `Nothing was changed in ${name}.`, isError: true });
    }
  };
  const onPaste = (event: ClipboardEvent): void => {
    const [text, target] = [event.clipboardData?.getData("text/plain") ?? "", event.target as HTMLElement];
    // A single cell, or a column of times, is an ordinary paste into the focused input.
    const isTable = /\n/.test(text.trim()) && /[a-z]{2}/i.test(text);
    if (
      !isTable ||
      (target instanceof HTMLTextAreaElement &&
        target.value !== "" &&
        target.selectionEnd - target.selectionStart < target.value.length)
    )
      return;
    event.preventDefault();
    importText(text, target);
  };
  let root: Element | undefined;
  const onFiles = ([file]: File[]): void =>
    void (
      file &&
      readText(file).then(
        (text) => root && importText(text, root),
        (thrown: unknown) => notify({ text: asError(thrown).message, isError: true }),
      )
    );
  const { error, remarks } = outcomes.get(typed)?.[path] ?? {};
  return html`<div class="importable" @paste=${onPaste} ${ref((element) => (root = element ?? root))}>
    ${table}
    <div class="import">
      <textarea
        rows=${error ? 5 : 2}
        aria-label="Paste ${name}"
        aria-invalid=${error !== undefined}
        placeholder="Or paste ${name} from a spreadsheet, with headings such as ${example}"
        @change=${(event: Event) => inputOf(event).value.trim() && importText(inputOf(event).value, inputOf(event))}
      ></textarea>
      ${fileButton("Open CSV", onFiles, `Open CSV of ${name}`)}
    </div>
    ${errorText(id, error ? [error] : [])}
    <p class="note" aria-live="polite">${remarks}</p>
  </div>`;
}
