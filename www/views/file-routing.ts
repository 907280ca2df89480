// Adds a user's file to a scenario. The engine decides which field receives it, and which fields it replaces.
import {
  fileField,
  fileRule,
  readMission,
  retainedFloorplans,
  type FileField,
  type FilePreview,
  type FileRule,
  type LayerFile,
} from "#wasm";
import type { ModelName } from "../engine/types";
import { isDraft, withChanges, type Draft, type Value } from "../scenario/draft";
import { presetNameOf } from "../scenario/presets";
import { importMission } from "./mission/import";
import { importTests } from "./qualification/import";

export { asEdits, isPartialFile } from "./chip/partial-files";

/** A file's preview, with its name and its contents as stored in a scenario. */
export interface PreviewedFile extends FilePreview {
  name: string;
  contents: Value;
}

const floorplansOf = ({ floorplans }: Draft): Draft => (isDraft(floorplans) ? floorplans : {});

const layerFileOf = (layers: Value | undefined, floorplans: Draft): LayerFile => ({
  text: isDraft(layers) && typeof layers.text === "string" ? layers.text : undefined,
  floorplans: Object.keys(floorplans),
});

/**
 * Returns the field for a file, or null if the user must choose. `hasLayerFile` is set if one comes together with it.
 */
export function fieldFor(
  { kind, holds, name }: PreviewedFile,
  scenario: Draft,
  hasLayerFile: boolean,
): FileField | null {
  const ownLayerFile = isDraft(scenario.layers)
    ? layerFileOf(scenario.layers, floorplansOf(scenario))
    : undefined;
  return fileField(kind, holds, name, hasLayerFile ? { floorplans: [] } : ownLayerFile);
}

const without = (paths: string[]): Draft => Object.fromEntries(paths.map((path) => [path, undefined]));

/** Returns the scenario to add a file to. Unlike a saved scenario, an example is not the user's own chip. */
function baseScenario(scenario: Draft, { models, newScenario, replaces }: FileRule): Draft {
  const fresh = newScenario as Draft;
  // Presets are discarded, except for management, so that settings such as cooling do not leak into the user's chip.
  const isKept =
    models.some((model) => model === scenario.model) &&
    (scenario.model === "management" || !presetNameOf(scenario));
  if (!isKept) return fresh;
  const loses = (key: string): boolean => scenario[key] !== undefined && replaces.includes(key);
  return withChanges(scenario, {
    ...without(["title", "description"]),
    // These refer to the synthetic chip's tiles and blocks.
    ...(loses("synthetic") ? without(["degradation", "edits"]) : {}),
    // A chip whose temperatures were given has no thermal settings yet.
    ...(loses("temperatures") ? { heat: fresh.heat } : {}),
  });
}

function nameOf(file: Value | undefined): string {
  if (file instanceof File) return file.name;
  return isDraft(file) && typeof file.name === "string" ? file.name : "";
}

/** Returns the floorplans loaded so far that a new layer file names, if there are any. */
function floorplansFor(layers: Value, scenario: Draft): Draft | undefined {
  const { floorplan } = scenario;
  const loaded: Draft = {
    ...floorplansOf(scenario),
    ...(floorplan ? { [nameOf(floorplan)]: floorplan } : {}),
  };
  const names = retainedFloorplans(layerFileOf(layers, loaded));
  return names.length > 0 ? Object.fromEntries(names.map((name) => [name, loaded[name]])) : undefined;
}

export function withFile(
  current: Draft,
  field: FileField,
  { name, contents, settings }: PreviewedFile,
): Draft {
  const rule = fileRule(field, typeof current.model === "string" ? current.model : "");
  const scenario = baseScenario(current, rule);
  const special: Partial<Record<FileField, () => Draft>> = {
    floorplans: () => ({ floorplans: { ...floorplansOf(scenario), [name]: contents } }),
    layers: () => ({ layers: contents, floorplans: floorplansFor(contents, scenario) }),
    // Copy the package's settings so that they are editable. Keep the file for its notices and sampling interval.
    package: () => ({ package: { ...Object.fromEntries(settings), file: contents } }),
  };
  return withChanges(scenario, {
    ...without(rule.replaces),
    ...(special[field]?.() ?? { [field]: contents }),
  });
}

export const isTable = ({ kind }: FilePreview): boolean => kind === "mission" || kind === "tests";

/**
 * Imports a table of mission modes or stress tests into `current` if its model accepts it, or else into the model
 * that the headings suggest. Throws if the table is invalid.
 */
export function withTableFile(
  current: Draft,
  { kind, contents }: PreviewedFile,
  latestOf: (model: ModelName) => Draft,
): { scenario: Draft; remarks: string[] } {
  const text = contents as string;
  const acceptsTable = current.model === "qualification" || (kind === "mission" && current.model === "chip");
  const isForTests = (): boolean =>
    kind === "tests" || readMission(text).entries.some((mode) => "kelvin" in mode);
  const scenario = acceptsTable ? current : latestOf(isForTests() ? "qualification" : "chip");
  const { changes, remarks } = (kind === "tests" ? importTests : importMission)(scenario, text);
  return {
    scenario: withChanges(scenario, { ...changes, title: undefined, description: undefined }),
    remarks,
  };
}
