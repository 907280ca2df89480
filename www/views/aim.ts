// Which life a sweep or a search is about: the mean, or the time by which the requirement's ppm have failed.
import { nothing } from "lit";
import type { Aim } from "../engine/sensitivity";
import type { Report } from "../engine/types";
import { switcher } from "../form/choices";
import type { Part } from "../form/state";
import { number } from "../format";
import type { Draft } from "../scenario/draft";

export type { Aim };

/** Changes for a run of which only the mean life is wanted. */
export const MEAN_ONLY: Draft = {
  requirement: undefined,
  times: undefined,
  "solver.curves": false,
  "solver.tailCurve": undefined,
};

/** The same for the life that is aimed at. */
export const onlyFor = (aim: Aim, { requirement }: Draft): Draft =>
  aim === "ppmLife" ? { ...MEAN_ONLY, requirement } : MEAN_ONLY;

/** With a requirement it is the ppm life, until the user has `chosen` otherwise. */
export const aimOf = (scenario: Draft, chosen: Aim | undefined): Aim =>
  scenario.requirement === undefined ? "meanLife" : (chosen ?? "ppmLife");

/** As in "Life to 100 ppm". Without a `ppm` it is the mean. */
export const lifeName = (ppm: number | undefined): string =>
  ppm === undefined ? "Mean life" : `Life to ${number(ppm, 6)} ppm`;

/** For use within a sentence. */
export const lifeWords = (ppm: number | undefined): string => lifeName(ppm).toLowerCase();

export function aimSwitch(scenario: Draft, report: Report, aim: Aim, choose: (aim: Aim) => void): Part {
  if (scenario.requirement === undefined) return nothing;
  const choices = [
    { value: "meanLife", label: lifeName(undefined) },
    { value: "ppmLife", label: report.requirement ? lifeName(report.requirement.ppm) : "Life to the limit" },
  ];
  return switcher("Aim at", choices, aim, (value) => choose(value as Aim));
}
