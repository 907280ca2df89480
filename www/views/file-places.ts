// Which model and field a user's file belongs to.
import type { FilePreview } from "#wasm";
import { edited, type Draft, type Value } from "../scenario/draft";
import { presetNameOf } from "../scenario/presets";
import { withChipFile, type ChipFile } from "./chip/files";
import { withTable } from "./multicore/form";

export type FileField = ChipFile | "agingTable";

/** Undefined if only the user can tell. */
export function fieldFor({ kind, holds }: FilePreview): FileField | undefined {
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
    : { version: 1, model: models[0] };
}

export function withFile(scenario: Draft, field: FileField, preview: FilePreview, contents: Value): Draft {
  if (field === "agingTable") return edited(startingFrom(scenario, ["multicore"]), withTable(contents));
  const chip = startingFrom(scenario, field === "temperatures" ? ["chip"] : ["chip", "management"]);
  // A package's settings are copied, so that they can be edited. The file stays, for its notices and its interval.
  const value = field === "package" ? { ...Object.fromEntries(preview.settings), file: contents } : contents;
  return edited(chip, withChipFile(chip, field, value));
}
