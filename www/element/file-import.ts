// Imports files that were dropped, opened or pasted. A file's contents determine which field receives it.
import { previewFile } from "#wasm";
import { html } from "lit";
import { asError, type ModelName, type Report } from "../engine/types";
import type { Message } from "../form/state";
import { isDraft, type Draft } from "../scenario/draft";
import { asScenarioFile, parseScenario, readText } from "../scenario/files";
import {
  asEdits,
  fieldFor,
  isFragment,
  isTable,
  withFile,
  withTableFile,
  type FileField,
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
function importFragment(file: PreviewedFile, target: ImportTarget, replace: () => void): boolean {
  const [scenario, report] = [target.current(), target.report()];
  const text = isDraft(file.contents) ? file.contents.text : undefined;
  const edits = asEdits(file, scenario, report);
  if (edits) {
    target.apply(edits.changes);
    target.notify({ text: edits.text });
    return true;
  }
  if (typeof text !== "string" || !isFragment(file, text, scenario, report)) return false;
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
  if (only && importFragment(only, target, () => void importFiles(files, target, true))) return;
  const filled = new Map<string, string>();
  const ambiguous = inspected.filter((file) => fieldFor(file, scenario) === undefined);
  // Order matters: a McPAT report needs no other file, and a layer file says what the floorplans are for.
  const layerFile = inspected.find(({ kind }) => kind === "layers");
  for (const file of new Set(
    [inspected.filter(({ kind }) => kind === "mcpat"), layerFile ?? [], inspected].flat(),
  )) {
    const field = layerFile && file.kind === "floorplan" ? "floorplans" : fieldFor(file, scenario);
    if (!field) continue;
    // Power and temperatures are alternative inputs, and a chip takes only one.
    const slot =
      field === "temperatures" ? "power" : field === "floorplans" ? `floorplans/${file.name}` : field;
    const conflictingFile =
      filled.get(slot) ?? (["floorplan", "power", "layers"].includes(slot) ? filled.get("mcpat") : undefined);
    if (conflictingFile === undefined) scenario = withFile(scenario, field, file);
    filled.set(slot, conflictingFile ?? file.name);
    const usageNote =
      conflictingFile === undefined
        ? slot === "power"
          ? `, read as ${field}`
          : ""
        : `; it is not used, because ${conflictingFile} came first`;
    lines.push(`${file.name} is ${file.description}${usageNote}.`);
  }
  // Test tables go first, because they determine which model a mission profile is for.
  for (const file of tables.toSorted((a, b) => Number(b.kind === "tests") - Number(a.kind === "tests"))) {
    try {
      if (file.kind === "tests" && filled.size > 0)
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
