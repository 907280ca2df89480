// Imports a mission profile from a spreadsheet.
import { readMission } from "#wasm";
import type { ImportResult } from "../../form/table-import";
import { countWithNoun, number } from "../../format";
import { numberAt, type Draft } from "../../scenario/draft";
import { anyHas, operatingHours } from "./time";

/** The default duration of a mission whose modes are in percent. */
const DEFAULT_YEARS = 10;

export function importMission(scenario: Draft, text: string): ImportResult {
  const { entries, remarks } = readMission(text, scenario.model === "chip");
  const modes = entries as Draft[];
  const inPercent = anyHas(modes, "percent");
  const onHours = inPercent ? operatingHours(scenario) : undefined;
  const years =
    numberAt(scenario, "mission.years") ?? (inPercent && onHours === undefined ? DEFAULT_YEARS : undefined);
  const durationText = [onHours && `${number(onHours, 6)} hours on`, years && countWithNoun(years, "year")]
    .filter(Boolean)
    .join(" in ");
  return {
    changes: { "mission.years": years, "mission.hours": onHours, "mission.modes": modes },
    remarks: [
      `Read ${countWithNoun(modes.length, "mode")}.`,
      ...remarks,
      ...(durationText
        ? [`The mission's length is not in the table, and is ${durationText}: check it.`]
        : []),
    ],
  };
}
