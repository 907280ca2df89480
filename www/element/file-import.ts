// Imports files that were dropped, opened or pasted. A file's contents determine which field receives it.
import { filesConflict, previewFile, type FileField } from "#wasm";
import { html } from "lit";
import { asError, type ModelName, type Report } from "../engine/types";
import type { Message } from "../form/state";
import { isDraft, type Draft } from "../scenario/draft";
import { asScenarioFile, parseScenario, readText } from "../scenario/files";
import {
  asEdits,
  fieldFor,
  isPartialFile,
  isTable,
  withFile,
  withTableFile,
  type PreviewedFile,
} from "../views/file-routing";

/** Enough bytes to detect a file's format, and few enough to read on the main thread. */
const PREVIEW_BYTES = 600_000;

export interface ImportTarget {
  current: () => Draft;
  latestOf: (model: ModelName) => Draft;
  /** Returns the latest report, which lists the chip's blocks. */
  report: () => Report | undefined;
  load: (scenario: Draft) => void;
  apply: (changes: Draft) => void;
  notify: (message: Message) => void;
  /** Opens the JSON editor on a scenario that could not be parsed. */
  openJsonEditor: (text: string) => void;
}

async function inspectFile(file: File): Promise<PreviewedFile> {
  const bytes = new Uint8Array(await file.slice(0, PREVIEW_BYTES).arrayBuffer());
  const inspected = previewFile(bytes, file.size <= PREVIEW_BYTES);
  return {
    ...inspected,
    name: file.name,
    contents:
      inspected.kind === "scenario" || isTable(inspected) ? await readText(file) : await asScenarioFile(file),
  };
}

function powerOrTemperaturePrompt(
  inspected: PreviewedFile,
  target: ImportTarget,
  askNext: () => void,
): Message {
  const choose = (field: FileField) => () => {
    target.load(withFile(target.current(), field, inspected));
    askNext();
  };
  return {
    text: `${inspected.name} is ${inspected.description}. Its values could be watts or degrees. Which are they?`,
    more: html`<button type="button" @click=${choose("power")}>Power</button
      ><button type="button" @click=${choose("temperatures")}>Temperatures</button>`,
  };
}

/** Applies a file that covers only a few blocks as edits, or asks for confirmation. Returns false for other files. */
function importPartialFile(file: PreviewedFile, target: ImportTarget, replace: () => void): boolean {
  const [scenario, report] = [target.current(), target.report()];
  const text = isDraft(file.contents) ? file.contents.text : undefined;
  const edits = asEdits(file, scenario, report);
  if (edits) {
    target.apply(edits.changes);
    target.notify({ text: edits.text });
    return true;
  }
  if (typeof text !== "string" || !isPartialFile(file, text, scenario, report)) return false;
  target.notify({
    text: `${file.name} is ${file.description}, which is too little for this chip, so nothing was changed. To set one block's power, give its name as in the table, and its watts.`,
    more: html`<button type="button" @click=${replace}>Replace the file anyway</button>`,
  });
  return true;
}

export async function importFiles(files: File[], target: ImportTarget, isConfirmed = false): Promise<void> {
  const [lines, errors]: [string[], string[]] = [[], []];
  const [inspected, tables]: [PreviewedFile[], PreviewedFile[]] = [[], []];
  let scenario = target.current();
  for (const file of files) {
    let found: PreviewedFile | undefined;
    try {
      found = await inspectFile(file);
      if (found.kind === "scenario") scenario = parseScenario(found.contents as string);
      else (isTable(found) ? tables : inspected).push(found);
    } catch (thrown) {
      errors.push(`${file.name} was not opened. ${asError(thrown).message}`);
      if (typeof found?.contents === "string" && file.size < 100_000) target.openJsonEditor(found.contents);
    }
  }
  const [only] = files.length === 1 && !isConfirmed ? inspected : [];
  if (only && importPartialFile(only, target, () => void importFiles(files, target, true))) return;
  const placed: { field: FileField; name: string }[] = [];
  const ambiguous: PreviewedFile[] = [];
  const ofKind = (wanted: string): PreviewedFile[] => inspected.filter(({ kind }) => kind === wanted);
  // Order matters: a McPAT report needs no other file, and a layer file says what the floorplans are for.
  for (const file of new Set([...ofKind("mcpat"), ...ofKind("layers"), ...inspected])) {
    const field = fieldFor(file, scenario, ofKind("layers").length > 0);
    if (!field) {
      ambiguous.push(file);
      continue;
    }
    const earlier = placed.find((other) => filesConflict(field, other.field));
    if (!earlier) {
      scenario = withFile(scenario, field, file);
      placed.push({ field, name: file.name });
    }
    const readAs = field === "power" || field === "temperatures" ? `, read as ${field}` : "";
    lines.push(
      `${file.name} is ${file.description}${earlier ? `; it is not used, because ${earlier.name} came first` : readAs}.`,
    );
  }
  // Test tables go first, because they determine which model a mission profile is for.
  for (const file of tables.toSorted((a, b) => Number(b.kind === "tests") - Number(a.kind === "tests"))) {
    try {
      if (file.kind === "tests" && placed.length > 0)
        throw new Error("Tests have a tab of their own. Drop them by themselves.");
      const imported = withTableFile(scenario, file, target.latestOf);
      scenario = imported.scenario;
      lines.push([`${file.name} is ${file.description}.`, ...imported.remarks].join(" "));
    } catch (thrown) {
      errors.push(`${file.name} was not opened. ${asError(thrown).message}`);
    }
  }
  if (scenario !== target.current()) target.load(scenario);
  const ask = ([first, ...others]: PreviewedFile[], messages: string[]): void => {
    const message = first ? powerOrTemperaturePrompt(first, target, () => ask(others, [])) : undefined;
    const text = [...messages, ...(message ? [message.text] : [])].join("\n");
    if (text) target.notify({ text, more: message?.more, isError: errors.length > 0 && messages.length > 0 });
  };
  ask(ambiguous, [...errors, ...lines]);
}
