// Scenarios and exports, to and from the user's disk.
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

/** The engine must be loaded. */
export async function readText(file: Blob): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  try {
    return textOfBytes(bytes);
  } catch (thrown) {
    throw asError(thrown);
  }
}

/** The engine must be loaded: its parser gives the line and column of a fault, and notices a field given twice. */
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

/** With the text of every file in it. */
export async function scenarioJson(scenario: Draft): Promise<string> {
  const texts: Draft = {};
  for (const [path, value] of leaves(scenario)) {
    if (value instanceof Blob)
      texts[path] = { name: value instanceof File ? value.name : undefined, text: await readText(value) };
  }
  const whole = mapLeaves(scenario, (value, path) => (value instanceof Blob ? texts[path] : value));
  return `${JSON.stringify(whole, null, 2)}\n`;
}

export async function saveScenario(scenario: Draft): Promise<void> {
  const json = await scenarioJson(scenario);
  download(
    `corelife-${typeof scenario.model === "string" ? scenario.model : "scenario"}.json`,
    new Blob([json], { type: "application/json" }),
  );
}

/** A small file as text, so that it can go in a link. A large one stays a file, which only the workers read. */
export async function asScenarioFile(file: File): Promise<Value> {
  if (file.size > 300_000) return file;
  // A file that cannot be decoded goes to the engine as it is, whose message then stands beside the field.
  return readText(file).then(
    (text) => ({ name: file.name, text }),
    () => file,
  );
}
