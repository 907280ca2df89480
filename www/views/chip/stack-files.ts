// Which floorplans belong to a scenario's layer file. The engine must be loaded.
import { previewFile } from "#wasm";
import { isDraft, type Draft, type Value } from "../../scenario/draft";

const bareName = (path: string): string => path.replace(/^.*[/\\]/, "").toLowerCase();

function nameOf(file: Value | undefined): string | undefined {
  if (file instanceof File) return file.name;
  return isDraft(file) && typeof file.name === "string" ? file.name : undefined;
}

/** None if it is no layer file. */
function namedBy(layers: Value | undefined): string[] {
  if (!isDraft(layers) || typeof layers.text !== "string") return [];
  try {
    return previewFile(new TextEncoder().encode(layers.text), true).floorplans.map(bareName);
  } catch {
    // The engine says what is wrong with it, beside its field.
    return [];
  }
}

const floorplansOf = ({ floorplans }: Draft): Draft => (isDraft(floorplans) ? floorplans : {});

/** Whether the layer file names this floorplan, or still waits for one. Otherwise it is a new chip's. */
export function belongsToStack(scenario: Draft, name: string): boolean {
  const [wanted, given] = [namedBy(scenario.layers), Object.keys(floorplansOf(scenario)).map(bareName)];
  return wanted.includes(bareName(name)) || wanted.some((other) => !given.includes(other));
}

export function withLayersFloorplan(scenario: Draft, name: string, contents: Value): Draft {
  return { floorplans: { ...floorplansOf(scenario), [name]: contents } };
}

/** Of the floorplans so far, those that the new layer file names stay. */
export function withLayerFile(scenario: Draft, layers: Value): Draft {
  const wanted = namedBy(layers);
  const all = Object.entries({
    ...floorplansOf(scenario),
    [nameOf(scenario.floorplan) ?? ""]: scenario.floorplan,
  });
  const kept = all.filter(([name]) => wanted.includes(bareName(name)));
  return { layers, floorplan: undefined, floorplans: kept.length > 0 ? Object.fromEntries(kept) : undefined };
}
