// Converts the durations of a mission's modes between hours and percent.
import { isDraft, listAt, numberAt, type Draft } from "../../scenario/draft";
import { HOURS_IN_YEAR } from "../../units";

export const modesOf = (scenario: Draft): Draft[] => listAt(scenario, "mission.modes").filter(isDraft);

export const anyHas = (modes: Draft[], key: string): boolean => modes.some((mode) => mode[key] !== undefined);

function calendarHours(scenario: Draft): number | undefined {
  const years = numberAt(scenario, "mission.years");
  return years && years * HOURS_IN_YEAR;
}

/** Returns the hours that correspond to 100%: `mission.hours`, or else the mission's calendar duration. */
export const totalHours = (scenario: Draft): number | undefined =>
  numberAt(scenario, "mission.hours") ?? calendarHours(scenario);

const hoursOf = (mode: Draft, scenario: Draft): number =>
  numberAt(mode, "hours") ??
  Number((((numberAt(mode, "percent") ?? 0) * (totalHours(scenario) ?? 0)) / 100).toPrecision(12));

/** Returns the modes' total operating hours, for `mission.hours`. Undefined if zero or the whole calendar duration. */
export function operatingHours(scenario: Draft): number | undefined {
  const total = Number(
    modesOf(scenario)
      .reduce((sum, mode) => sum + hoursOf(mode, scenario), 0)
      .toPrecision(9),
  );
  const calendar = calendarHours(scenario) ?? Infinity;
  return total > 0 && total < 0.9999 * calendar ? total : undefined;
}

/** Returns the changes that express every mode's duration in hours or in percent. */
export function withDurationsIn(scenario: Draft, key: "hours" | "percent"): Draft {
  const onHours = key === "percent" ? operatingHours(scenario) : undefined;
  const changes: Draft = { "mission.hours": onHours };
  modesOf(scenario).forEach((mode, index) => {
    const hours = hoursOf(mode, scenario);
    // Round down, so that the percentages cannot sum to more than 100.
    const percent = Math.floor((1e7 * hours) / (onHours ?? calendarHours(scenario) ?? 1) + 1e-6) / 1e5;
    changes[`mission.modes.${index}.hours`] = key === "hours" ? hours : undefined;
    changes[`mission.modes.${index}.percent`] = key === "percent" ? percent : undefined;
  });
  return changes;
}
