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
  type SeenFile,
} from "../views/file-places";

/** Enough bytes to detect a file's format, and few enough to read on the main thread. */
const PREVIEW_BYTES = 600_000;

export interface Receiver {
  current: () => Draft;
  latestOf: (model: ModelName) => Draft;
  /** Returns the latest report, which lists the chip's blocks. */
  report: () => Report | undefined;
  load: (scenario: Draft) => void;
  apply: (changes: Draft) => void;
  notify: (message: Message) => void;
  /** Opens the JSON editor on a scenario that could not be parsed. */
  mend: (text: string) => void;
}

async function look(file: File): Promise<SeenFile> {
  const bytes = new Uint8Array(await file.slice(0, PREVIEW_BYTES).arrayBuffer());
  const seen = previewFile(bytes, file.size <= PREVIEW_BYTES);
  return {
    ...seen,
    name: file.name,
    contents: seen.kind === "scenario" || isTable(seen) ? await readText(file) : await asScenarioFile(file),
  };
}

function question(seen: SeenFile, receiver: Receiver, rest: () => void): Message {
  const choose = (field: FileField) => () => {
    receiver.load(withFile(receiver.current(), field, seen));
    rest();
  };
  return {
    text: `${seen.name} is ${seen.description}. Its values could be watts or degrees. Which are they?`,
    more: html`<button type="button" @click=${choose("power")}>Power</button
      ><button type="button" @click=${choose("temperatures")}>Temperatures</button>`,
  };
}

/** Applies a file that covers only a few blocks as edits, or asks for confirmation. Returns false for other files. */
function takeFragment(file: SeenFile, receiver: Receiver, replace: () => void): boolean {
  const [scenario, report] = [receiver.current(), receiver.report()];
  const text = isDraft(file.contents) ? file.contents.text : undefined;
  const edits = asEdits(file, scenario, report);
  if (edits) {
    receiver.apply(edits.changes);
    receiver.notify({ text: edits.text });
    return true;
  }
  if (typeof text !== "string" || !isFragment(file, text, scenario, report)) return false;
  receiver.notify({
    text: `${file.name} is ${file.description}, which is too little for this chip, so nothing was changed. To set one block's power, give its name as in the table, and its watts.`,
    more: html`<button type="button" @click=${replace}>Replace the file anyway</button>`,
  });
  return true;
}

export async function receiveFiles(files: File[], receiver: Receiver, isConfirmed = false): Promise<void> {
  const [lines, faults]: [string[], string[]] = [[], []];
  const [seen, tables]: [SeenFile[], SeenFile[]] = [[], []];
  let scenario = receiver.current();
  for (const file of files) {
    let found: SeenFile | undefined;
    try {
      found = await look(file);
      if (found.kind === "scenario") scenario = parseScenario(found.contents as string);
      else (isTable(found) ? tables : seen).push(found);
    } catch (thrown) {
      faults.push(`${file.name} was not opened. ${asError(thrown).message}`);
      if (typeof found?.contents === "string" && file.size < 100_000) receiver.mend(found.contents);
    }
  }
  const [only] = files.length === 1 && !isConfirmed ? seen : [];
  if (only && takeFragment(only, receiver, () => void receiveFiles(files, receiver, true))) return;
  const filled = new Map<string, string>();
  const unclear = seen.filter((file) => fieldFor(file, scenario) === undefined);
  // Order matters: a McPAT report needs no other file, and a layer file says what the floorplans are for.
  const layerFile = seen.find(({ kind }) => kind === "layers");
  for (const file of new Set([seen.filter(({ kind }) => kind === "mcpat"), layerFile ?? [], seen].flat())) {
    const field = layerFile && file.kind === "floorplan" ? "floorplans" : fieldFor(file, scenario);
    if (!field) continue;
    // Power and temperatures are alternative inputs, and a chip takes only one.
    const slot =
      field === "temperatures" ? "power" : field === "floorplans" ? `floorplans/${file.name}` : field;
    const rival =
      filled.get(slot) ?? (["floorplan", "power", "layers"].includes(slot) ? filled.get("mcpat") : undefined);
    if (rival === undefined) scenario = withFile(scenario, field, file);
    filled.set(slot, rival ?? file.name);
    const use =
      rival === undefined
        ? slot === "power"
          ? `, read as ${field}`
          : ""
        : `; it is not used, because ${rival} came first`;
    lines.push(`${file.name} is ${file.description}${use}.`);
  }
  // Test tables go first, because they determine which model a mission profile is for.
  for (const file of tables.toSorted((a, b) => Number(b.kind === "tests") - Number(a.kind === "tests"))) {
    try {
      if (file.kind === "tests" && filled.size > 0)
        throw new Error("Tests have a tab of their own. Drop them by themselves.");
      const taken = withTableFile(scenario, file, receiver.latestOf);
      scenario = taken.scenario;
      lines.push([`${file.name} is ${file.description}.`, ...taken.remarks].join(" "));
    } catch (thrown) {
      faults.push(`${file.name} was not opened. ${asError(thrown).message}`);
    }
  }
  if (scenario !== receiver.current()) receiver.load(scenario);
  const ask = ([first, ...others]: SeenFile[], said: string[]): void => {
    const message = first ? question(first, receiver, () => ask(others, [])) : undefined;
    const text = [...said, ...(message ? [message.text] : [])].join("\n");
    if (text) receiver.notify({ text, more: message?.more, bad: faults.length > 0 && said.length > 0 });
  };
  ask(unclear, [...faults, ...lines]);
}
