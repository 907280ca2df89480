// Routes a user's file to the model and field that it belongs to.
import { readMission, type FilePreview } from "#wasm";
import type { ModelName } from "../engine/types";
import { edited, type Draft, type Value } from "../scenario/draft";
import { presetNameOf } from "../scenario/presets";
import { NEW_HEAT, withChipFile, type ChipFile } from "./chip/files";
import { belongsToStack, withLayersFloorplan } from "./chip/stack-files";
import { importMission } from "./mission/import";
import { withTable } from "./multicore/form";
import { importTests } from "./qualification/import";

export { asEdits, isFragment } from "./chip/fragments";

export type FileField = ChipFile | "floorplans" | "agingTable";

/** A file's preview, with its name and its contents as stored in a scenario. */
export interface SeenFile extends FilePreview {
  name: string;
  contents: Value;
}

/** Returns the field for a file, or undefined if it has none or the user must choose. */
export function fieldFor({ kind, holds, name }: SeenFile, scenario: Draft): FileField | undefined {
  if (kind === "floorplan" && belongsToStack(scenario, name)) return "floorplans";
  if (kind === "trace" || kind === "steady")
    return (holds as ChipFile | undefined) ?? (kind === "steady" ? "temperatures" : undefined);
  return kind === "scenario" || kind === "mission" || kind === "tests" ? undefined : kind;
}

/** Returns the scenario to add a file to: `scenario` if its model is in `models`, or else a new one of `models[0]`. */
function startingFrom(scenario: Draft, models: string[]): Draft {
  // Presets are discarded, except for management, so that settings such as cooling do not leak into the user's chip.
  const kept =
    models.some((model) => model === scenario.model) &&
    (scenario.model === "management" || !presetNameOf(scenario));
  return kept
    ? edited(scenario, { title: undefined, description: undefined })
    : { version: 1, model: models[0], ...(models[0] === "chip" ? { heat: NEW_HEAT } : {}) };
}

export function withFile(scenario: Draft, field: FileField, { name, contents, settings }: SeenFile): Draft {
  if (field === "agingTable") return edited(startingFrom(scenario, ["multicore"]), withTable(contents));
  const chip = startingFrom(scenario, field === "temperatures" ? ["chip"] : ["chip", "management"]);
  if (field === "floorplans") return edited(chip, withLayersFloorplan(chip, name, contents));
  // Copy the package's settings so that they are editable. Keep the file for its notices and sampling interval.
  const value = field === "package" ? { ...Object.fromEntries(settings), file: contents } : contents;
  return edited(chip, withChipFile(chip, field, value));
}

export const isTable = ({ kind }: FilePreview): boolean => kind === "mission" || kind === "tests";

/**
 * Imports a table of mission modes or stress tests into `current` if its model accepts it, or else into the model
 * that the headings suggest. Throws if the table is invalid.
 */
export function withTableFile(
  current: Draft,
  { kind, contents }: SeenFile,
  latestOf: (model: ModelName) => Draft,
): { scenario: Draft; remarks: string[] } {
  const text = contents as string;
  const takesIt = current.model === "qualification" || (kind === "mission" && current.model === "chip");
  const isForTests = (): boolean =>
    kind === "tests" || readMission(text).entries.some((mode) => "kelvin" in mode);
  const scenario = takesIt ? current : latestOf(isForTests() ? "qualification" : "chip");
  const { changes, remarks } = (kind === "tests" ? importTests : importMission)(scenario, text);
  return { scenario: edited(scenario, { ...changes, title: undefined, description: undefined }), remarks };
}
