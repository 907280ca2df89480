// Imports a whole table from a spreadsheet, by pasting or from a file.
import { html, type TemplateResult } from "lit";
import { ref } from "lit/directives/ref.js";
import { asError } from "../engine/types";
import type { Draft } from "../scenario/draft";
import { readText } from "../scenario/files";
import { fileButton } from "./file";
import type { Form } from "./form";
import { errorText, inputOf } from "./parts";
import type { Part } from "./state";

export interface Imported {
  changes: Draft;
  /** Notes on how the table was interpreted and what else it changed. */
  remarks: string[];
}

export interface ImportPlan {
  /** The table's name in messages, as in "the tests". */
  name: string;
  path: string;
  /** Examples of recognised column headings. */
  example: string;
  /** Parses the table, and throws if it is invalid. */
  read: (scenario: Draft, text: string) => Imported;
}

/** The outcome of the last import into each table. Rejected text stays in its text area, to be corrected. */
const outcomes = new WeakMap<
  Form["state"]["typed"],
  Record<string, { fault?: string; remarks?: string } | undefined>
>();

/** Adds import controls to `table`. Pasting a table anywhere inside it also replaces its contents. */
export function importable(
  form: Form,
  { name, path, example, read }: ImportPlan,
  table: Part,
): TemplateResult {
  const { scenario, typed, notify } = form.state;
  const id = `${path.replaceAll(".", "-")}-import`;
  const take = (text: string, root: Element): void => {
    const box = root.closest(".importable")?.querySelector("textarea");
    try {
      const { changes, remarks } = read(scenario, text);
      outcomes.set(typed, { ...outcomes.get(typed), [path]: { remarks: remarks.join(" ") } });
      if (box) box.value = "";
      notify(undefined);
      form.set(changes, { path });
    } catch (thrown) {
      outcomes.set(typed, { ...outcomes.get(typed), [path]: { fault: asError(thrown).message } });
      if (box) box.value = text;
      notify({ text: `Nothing was changed in ${name}.`, bad: true });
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
    take(text, target);
  };
  let root: Element | undefined;
  const onFiles = ([file]: File[]): void =>
    void (
      file &&
      readText(file).then(
        (text) => root && take(text, root),
        (thrown: unknown) => notify({ text: asError(thrown).message, bad: true }),
      )
    );
  const { fault, remarks } = outcomes.get(typed)?.[path] ?? {};
  return html`<div class="importable" @paste=${onPaste} ${ref((element) => (root = element ?? root))}>
    ${table}
    <div class="import">
      <textarea
        rows=${fault ? 5 : 2}
        aria-label="Paste ${name}"
        aria-invalid=${fault !== undefined}
        placeholder="Or paste ${name} from a spreadsheet, with headings such as ${example}"
        @change=${(event: Event) => inputOf(event).value.trim() && take(inputOf(event).value, inputOf(event))}
      ></textarea>
      ${fileButton("Open CSV", onFiles, `Open CSV of ${name}`)}
    </div>
    ${errorText(id, fault ? [fault] : [])}
    <p class="note" aria-live="polite">${remarks}</p>
  </div>`;
}
