// The files in examples/, by name. A model's first example has the model's own name.
import examples from "#examples";
import { withChanges, type Draft } from "./draft";

export function presetNamed(name: string): Draft | undefined {
  return Object.hasOwn(examples, name) ? examples[name] : undefined;
}

export function presetNames(model?: unknown): string[] {
  return Object.keys(examples).filter((name) => model === undefined || examples[name]?.model === model);
}

/** Removes a preset's title and description, which an edit makes untrue. User-written ones are kept. */
export function withoutPresetText(scenario: Draft): Draft {
  const isFromPreset = (key: string): boolean =>
    key in scenario && Object.values(examples).some((preset) => preset[key] === scenario[key]);
  return ["title", "description"]
    .filter(isFromPreset)
    .reduce((rest, key) => withChanges(rest, { [key]: undefined }), scenario);
}

/** Returns the name of the preset that `scenario` equals, if any. */
export function presetNameOf(scenario: Draft): string | undefined {
  const name = presetNames().find((candidate) => examples[candidate]?.title === scenario.title);
  return name !== undefined && JSON.stringify(examples[name]) === JSON.stringify(scenario) ? name : undefined;
}
