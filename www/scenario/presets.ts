// The files in examples/, by name. A model's first example has the model's own name.
import examples from "#examples";
import type { Draft } from "./draft";

export function presetNamed(name: string): Draft | undefined {
  return Object.hasOwn(examples, name) ? examples[name] : undefined;
}

export function presetNames(model?: unknown): string[] {
  return Object.keys(examples).filter((name) => model === undefined || examples[name]?.model === model);
}

/** The name of the preset that `scenario` is, if it is one. */
export function presetNameOf(scenario: Draft): string | undefined {
  const name = presetNames().find((candidate) => examples[candidate]?.title === scenario.title);
  return name !== undefined && JSON.stringify(examples[name]) === JSON.stringify(scenario) ? name : undefined;
}
