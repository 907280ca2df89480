// Matches floorplan files to a scenario's layer file. The engine must be loaded first.
import { previewFile } from "#wasm";
import { isDraft, type Draft, type Value } from "../../scenario/draft";

const bareName = (path: string): string => path.replace(/^.*[/\\]/, "").toLowerCase();

function nameOf(file: Value | undefined): string | undefined {
  if (file instanceof File) return file.name;
  return isDraft(file) && typeof file.name === "string" ? file.name : undefined;
}

/** Returns the base names of the floorplans that a layer file refers to, or none if it is not a valid layer file. */
function namedBy(layers: Value | undefined): string[] {
  if (!isDraft(layers) || typeof layers.text !== "string") return [];
  try {
    return previewFile(new TextEncoder().encode(layers.text), true).floorplans.map(bareName);
  } catch {
    // Validation reports the error beside the field.
    return [];
  }
}

const floorplansOf = ({ floorplans }: Draft): Draft => (isDraft(floorplans) ? floorplans : {});

/** Returns whether the layer file refers to this floorplan or still lacks one. If not, it starts a new chip. */
export function belongsToStack(scenario: Draft, name: string): boolean {
  const [wanted, given] = [namedBy(scenario.layers), Object.keys(floorplansOf(scenario)).map(bareName)];
  return wanted.includes(bareName(name)) || wanted.some((other) => !given.includes(other));
}

export function withLayersFloorplan(scenario: Draft, name: string, contents: Value): Draft {
  return { floorplans: { ...floorplansOf(scenario), [name]: contents } };
}

/** Returns the changes that set the layer file, keeping only the loaded floorplans that it refers to. */
export function withLayerFile(scenario: Draft, layers: Value): Draft {
  const wanted = namedBy(layers);
  const all = Object.entries({
    ...floorplansOf(scenario),
    [nameOf(scenario.floorplan) ?? ""]: scenario.floorplan,
  });
  const kept = all.filter(([name]) => wanted.includes(bareName(name)));
  return { layers, floorplan: undefined, floorplans: kept.length > 0 ? Object.fromEntries(kept) : undefined };
}
