// Imports a mission profile from a spreadsheet.
import { readMission } from "#wasm";
import type { Imported } from "../../form/table-import";
import { counted, number } from "../../format";
import { numberAt, type Draft } from "../../scenario/draft";
import { anyHas, hoursOn } from "./time";

/** The default duration of a mission whose modes are in percent. */
const FIRST_YEARS = 10;

export function importMission(scenario: Draft, text: string): Imported {
  const { entries, remarks } = readMission(text, scenario.model === "chip");
  const modes = entries as Draft[];
  const inPercent = anyHas(modes, "percent");
  const on = inPercent ? hoursOn(scenario) : undefined;
  const years =
    numberAt(scenario, "mission.years") ?? (inPercent && on === undefined ? FIRST_YEARS : undefined);
  const length = [on && `${number(on, 6)} hours on`, years && counted(years, "year")]
    .filter(Boolean)
    .join(" in ");
  return {
    changes: { "mission.years": years, "mission.hours": on, "mission.modes": modes },
    remarks: [
      `Read ${counted(modes.length, "mode")}.`,
      ...remarks,
      ...(length ? [`The mission's length is not in the table, and is ${length}: check it.`] : []),
    ],
  };
}
