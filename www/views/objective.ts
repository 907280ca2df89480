// The objective of a sweep or search: the mean lifetime, or the time to the requirement's ppm (B-life).
import { nothing } from "lit";
import type { Aim } from "../engine/sensitivity";
import type { Report } from "../engine/types";
import { segmentedControl } from "../form/choices";
import type { Renderable } from "../form/state";
import { number } from "../format";
import { numberAt, type Draft } from "../scenario/draft";

export type { Aim };

/** Scenario changes that skip everything but the mean lifetime. */
export const MEAN_ONLY: Draft = {
  requirement: undefined,
  times: undefined,
  "solver.curves": false,
  "solver.tailCurve": undefined,
};

/** Returns the scenario changes that skip everything but the objective `aim`. */
export const objectiveOnly = (aim: Aim, { requirement }: Draft): Draft =>
  aim === "ppmLife" ? { ...MEAN_ONLY, requirement } : MEAN_ONLY;

/** Returns the objective: with a requirement, `chosen` or else the time to its ppm; without one, the mean. */
export const objectiveOf = (scenario: Draft, chosen: Aim | undefined): Aim =>
  scenario.requirement === undefined ? "meanLife" : (chosen ?? "ppmLife");

/** Returns the objective's label, such as "Life to 100 ppm", or "Mean life" if `ppm` is undefined. */
export const objectiveLabel = (ppm: number | undefined): string =>
  ppm === undefined ? "Mean life" : `Life to ${number(ppm, 6)} ppm`;

/** Returns the objective's label in lower case, for use within a sentence. */
export const objectivePhrase = (ppm: number | undefined): string => objectiveLabel(ppm).toLowerCase();

export function objectiveSwitch(
  scenario: Draft,
  report: Report,
  aim: Aim,
  choose: (aim: Aim) => void,
): Renderable {
  if (scenario.requirement === undefined) return nothing;
  const choices = [
    { value: "meanLife", label: objectiveLabel(undefined) },
    {
      value: "ppmLife",
      label: report.requirement ? objectiveLabel(report.requirement.ppm) : "Life to the limit",
    },
  ];
  return segmentedControl("Aim at", choices, aim, (value) => choose(value as Aim));
}

/** Returns the changes that loosen the solver's precisions to at least these. */
export function coarsened(scenario: Draft, precision: number, tailPrecision: number): Draft {
  const minimums = Object.entries({ "solver.precision": precision, "solver.tailPrecision": tailPrecision });
  return Object.fromEntries(
    minimums.map(([path, min]) => [path, Math.max(numberAt(scenario, path) ?? 0, min)]),
  );
}
