// Which model and field a user's file belongs to.
import type { FilePreview } from "#wasm";
import { edited, type Draft, type Value } from "../scenario/draft";
import { presetNameOf } from "../scenario/presets";
import { NEW_HEAT, withChipFile, type ChipFile } from "./chip/files";
import { belongsToStack, withLayersFloorplan } from "./chip/stack-files";
import { withTable } from "./multicore/form";

export type FileField = ChipFile | "floorplans" | "agingTable";

/** A file, as it was seen and as a scenario holds it. */
export interface SeenFile extends FilePreview {
  name: string;
  contents: Value;
}

/** Undefined if only the user can tell. */
export function fieldFor({ kind, holds, name }: SeenFile, scenario: Draft): FileField | undefined {
  if (kind === "floorplan" && belongsToStack(scenario, name)) return "floorplans";
  if (kind === "trace" || kind === "steady")
    return (holds as ChipFile | undefined) ?? (kind === "steady" ? "temperatures" : undefined);
  return kind === "scenario" ? undefined : kind;
}

/** The scenario to put a file in: this one if it is of one of these `models`, or else a new one of the first. */
function startingFrom(scenario: Draft, models: string[]): Draft {
  // An example's own settings, such as its cooling, must not slip into the user's chip.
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
  // A package's settings are copied, so that they can be edited. The file stays, for its notices and its interval.
  const value = field === "package" ? { ...Object.fromEntries(settings), file: contents } : contents;
  return edited(chip, withChipFile(chip, field, value));
}
