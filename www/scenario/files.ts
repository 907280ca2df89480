// Reads and downloads scenarios and exports.
import { checkJson, textOfBytes } from "#wasm";
import { asError } from "../engine/types";
import { isDraft, leaves, mapLeaves, type Draft, type Value } from "./draft";

export function download(name: string, contents: Blob): void {
  const link = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(contents),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Decodes a file as text. The engine must be loaded. */
export async function readText(file: Blob): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  try {
    return textOfBytes(bytes);
  } catch (thrown) {
    throw asError(thrown);
  }
}

/** Parses a scenario with the engine, which must be loaded. It locates syntax errors and detects duplicate keys. */
export function parseScenario(text: string): Draft {
  let scenario: unknown;
  try {
    scenario = JSON.parse(checkJson(text));
  } catch (thrown) {
    throw asError(thrown);
  }
  if (!isDraft(scenario)) throw new Error("A scenario is a JSON object, with a version and a model.");
  return scenario;
}

/** Serialises a scenario, with the text of every file inlined. */
export async function scenarioJson(scenario: Draft): Promise<string> {
  const texts: Draft = {};
  for (const [path, value] of leaves(scenario)) {
    if (value instanceof Blob)
      texts[path] = { name: value instanceof File ? value.name : undefined, text: await readText(value) };
  }
  const inlined = mapLeaves(scenario, (value, path) => (value instanceof Blob ? texts[path] : value));
  return `${JSON.stringify(inlined, null, 2)}\n`;
}

export async function saveScenario(scenario: Draft): Promise<void> {
  const json = await scenarioJson(scenario);
  download(
    `corelife-${typeof scenario.model === "string" ? scenario.model : "scenario"}.json`,
    new Blob([json], { type: "application/json" }),
  );
}

/** Reads a small file as text, so that it fits in a link. A large one stays a `File`, which only workers read. */
export async function asScenarioFile(file: File): Promise<Value> {
  if (file.size > 300_000) return file;
  // An undecodable file goes to the engine as it is, so that the engine's error appears beside the field.
  return readText(file).then(
    (text) => ({ name: file.name, text }),
    () => file,
  );
}
