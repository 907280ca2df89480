// Routes a user's file to the model and field that it belongs to.
import { readMission, type FilePreview } from "#wasm";
import type { ModelName } from "../engine/types";
import { withChanges, type Draft, type Value } from "../scenario/draft";
import { presetNameOf } from "../scenario/presets";
import { DEFAULT_HEAT, withChipFile, type ChipFile } from "./chip/files";
import { belongsToStack, withLayersFloorplan } from "./chip/stack-files";
import { importMission } from "./mission/import";
import { withAgingTable } from "./multicore/form";
import { importTests } from "./qualification/import";

export { asEdits, isPartialFile as isFragment } from "./chip/partial-files";

export type FileField = ChipFile | "floorplans" | "agingTable";

/** A file's preview, with its name and its contents as stored in a scenario. */
export interface PreviewedFile extends FilePreview {
  name: string;
  contents: Value;
}

/** Returns the field for a file, or undefined if it has none or the user must choose. */
export function fieldFor({ kind, holds, name }: PreviewedFile, scenario: Draft): FileField | undefined {
  if (kind === "floorplan" && belongsToStack(scenario, name)) return "floorplans";
  if (kind === "trace" || kind === "steady")
    return (holds as ChipFile | undefined) ?? (kind === "steady" ? "temperatures" : undefined);
  return kind === "scenario" || kind === "mission" || kind === "tests" ? undefined : kind;
}

/** Returns the scenario to add a file to: `scenario` if its model is in `models`, or else a new one of `models[0]`. */
function baseScenario(scenario: Draft, models: string[]): Draft {
  // Presets are discarded, except for management, so that settings such as cooling do not leak into the user's chip.
  const keepsScenario =
    models.some((model) => model === scenario.model) &&
    (scenario.model === "management" || !presetNameOf(scenario));
  return keepsScenario
    ? withChanges(scenario, { title: undefined, description: undefined })
    : { version: 1, model: models[0], ...(models[0] === "chip" ? { heat: DEFAULT_HEAT } : {}) };
}

export function withFile(
  scenario: Draft,
  field: FileField,
  { name, contents, settings }: PreviewedFile,
): Draft {
  if (field === "agingTable")
    return withChanges(baseScenario(scenario, ["multicore"]), withAgingTable(contents));
  const chip = baseScenario(scenario, field === "temperatures" ? ["chip"] : ["chip", "management"]);
  if (field === "floorplans") return withChanges(chip, withLayersFloorplan(chip, name, contents));
  // Copy the package's settings so that they are editable. Keep the file for its notices and sampling interval.
  const value = field === "package" ? { ...Object.fromEntries(settings), file: contents } : contents;
  return withChanges(chip, withChipFile(chip, field, value));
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
