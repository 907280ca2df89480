// Imports stress tests from a spreadsheet.
import { readTests } from "#wasm";
import type { ImportResult } from "../../form/table-import";
import { countWithNoun } from "../../format";
import { isDraft, listAt, valueAt, type Draft } from "../../scenario/draft";

export const testsOf = (scenario: Draft): Draft[] => listAt(scenario, "tests").filter(isDraft);

const hasFailureTimes = ({ failures }: Draft): boolean => Array.isArray(failures) && failures.length > 0;

export const anyHasFailureTimes = (tests: Draft[]): boolean => tests.some(hasFailureTimes);

/** Imports the tests. If they are the first with failure times, clears the parameters that can now be fitted. */
export function importTests(scenario: Draft, text: string): ImportResult {
  const { entries, remarks } = readTests(text);
  const tests = entries as Draft[];
  const imported: ImportResult = {
    changes: { tests },
    remarks: [`Read ${countWithNoun(tests.length, "test")}.`, ...remarks],
  };
  if (!anyHasFailureTimes(tests) || anyHasFailureTimes(testsOf(scenario))) return imported;
  const fitsEnergy = new Set(tests.filter(hasFailureTimes).map(({ kelvin }) => kelvin)).size > 1;
  const isLognormal = valueAt(scenario, "life.kind") === "lognormal";
  Object.assign(imported.changes, {
    life: { kind: isLognormal ? "lognormal" : "weibull" },
    confidence: undefined,
  });
  if (fitsEnergy) imported.changes["acceleration.activationEnergyEv"] = undefined;
  imported.remarks.push(
    `They have failure times, so the ${fitsEnergy ? "energy and the shape are" : "shape is"} now fitted.`,
  );
  return imported;
}
