// The files in examples/, by name. A model's first example has the model's own name.
import examples from "#examples";
import { edited, type Draft } from "./draft";

export function presetNamed(name: string): Draft | undefined {
  return Object.hasOwn(examples, name) ? examples[name] : undefined;
}

export function presetNames(model?: unknown): string[] {
  return Object.keys(examples).filter((name) => model === undefined || examples[name]?.model === model);
}

/** A preset's title and description stop being true once it is changed. The user's own stay. */
export function withoutPresetWords(scenario: Draft): Draft {
  const isOfPreset = (key: string): boolean =>
    key in scenario && Object.values(examples).some((preset) => preset[key] === scenario[key]);
  return ["title", "description"]
    .filter(isOfPreset)
    .reduce((rest, key) => edited(rest, { [key]: undefined }), scenario);
}

/** The name of the preset that `scenario` is, if it is one. */
export function presetNameOf(scenario: Draft): string | undefined {
  const name = presetNames().find((candidate) => examples[candidate]?.title === scenario.title);
  return name !== undefined && JSON.stringify(examples[name]) === JSON.stringify(scenario) ? name : undefined;
}
