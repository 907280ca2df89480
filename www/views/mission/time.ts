// A mission's time, in hours or in percent.
import { isDraft, listAt, numberAt, type Draft } from "../../scenario/draft";

const HOURS_IN_YEAR = 8760;

export const modesOf = (scenario: Draft): Draft[] => listAt(scenario, "mission.modes").filter(isDraft);

export const anyHas = (modes: Draft[], key: string): boolean => modes.some((mode) => mode[key] !== undefined);

function calendarHours(scenario: Draft): number | undefined {
  const years = numberAt(scenario, "mission.years");
  return years && years * HOURS_IN_YEAR;
}

/** What the modes' percents are shares of. */
export const wholeHours = (scenario: Draft): number | undefined =>
  numberAt(scenario, "mission.hours") ?? calendarHours(scenario);

const hoursOf = (mode: Draft, scenario: Draft): number =>
  numberAt(mode, "hours") ??
  Number((((numberAt(mode, "percent") ?? 0) * (wholeHours(scenario) ?? 0)) / 100).toPrecision(12));

/** The value of `mission.hours` with which percents keep the time on as it is. Undefined if that is the whole mission. */
export function hoursOn(scenario: Draft): number | undefined {
  const total = Number(
    modesOf(scenario)
      .reduce((sum, mode) => sum + hoursOf(mode, scenario), 0)
      .toPrecision(9),
  );
  const calendar = calendarHours(scenario) ?? Infinity;
  return total > 0 && total < 0.9999 * calendar ? total : undefined;
}

/** The changes that give every mode's time in one way. */
export function withTimesIn(scenario: Draft, key: "hours" | "percent"): Draft {
  const on = key === "percent" ? hoursOn(scenario) : undefined;
  const changes: Draft = { "mission.hours": on };
  modesOf(scenario).forEach((mode, index) => {
    const hours = hoursOf(mode, scenario);
    // Rounded down, so that they cannot add up to more than 100.
    const percent = Math.floor((1e7 * hours) / (on ?? calendarHours(scenario) ?? 1) + 1e-6) / 1e5;
    changes[`mission.modes.${index}.hours`] = key === "hours" ? hours : undefined;
    changes[`mission.modes.${index}.percent`] = key === "percent" ? percent : undefined;
  });
  return changes;
}
