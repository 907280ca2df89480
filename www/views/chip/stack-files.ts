// Matches floorplan files to a scenario's layer file. The engine must be loaded first.
import { previewFile } from "#wasm";
import { isDraft, type Draft, type Value } from "../../scenario/draft";

const baseName = (path: string): string => path.replace(/^.*[/\\]/, "").toLowerCase();

function nameOf(file: Value | undefined): string | undefined {
  if (file instanceof File) return file.name;
  return isDraft(file) && typeof file.name === "string" ? file.name : undefined;
}

/** Returns the base names of the floorplans that a layer file refers to, or none if it is not a valid layer file. */
function referencedFloorplans(layers: Value | undefined): string[] {
  if (!isDraft(layers) || typeof layers.text !== "string") return [];
  try {
    return previewFile(new TextEncoder().encode(layers.text), true).floorplans.map(baseName);
  } catch {
    // Validation reports the error beside the field.
    return [];
  }
}

const floorplansOf = ({ floorplans }: Draft): Draft => (isDraft(floorplans) ? floorplans : {});

/** Returns whether the layer file refers to this floorplan or still lacks one. If not, it starts a new chip. */
export function belongsToStack(scenario: Draft, name: string): boolean {
  const [referenced, loaded] = [
    referencedFloorplans(scenario.layers),
    Object.keys(floorplansOf(scenario)).map(baseName),
  ];
  return referenced.includes(baseName(name)) || referenced.some((other) => !loaded.includes(other));
}

export function withLayersFloorplan(scenario: Draft, name: string, contents: Value): Draft {
  return { floorplans: { ...floorplansOf(scenario), [name]: contents } };
}

/** Returns the changes that set the layer file, keeping only the loaded floorplans that it refers to. */
export function withLayerFile(scenario: Draft, layers: Value): Draft {
  const referenced = referencedFloorplans(layers);
  const all = Object.entries({
    ...floorplansOf(scenario),
    [nameOf(scenario.floorplan) ?? ""]: scenario.floorplan,
  });
  const retained = all.filter(([name]) => referenced.includes(baseName(name)));
  return {
    layers,
    floorplan: undefined,
    floorplans: retained.length > 0 ? Object.fromEntries(retained) : undefined,
  };
}
