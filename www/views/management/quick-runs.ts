// The cards that try dozens of scenarios cannot wait for each to settle.
import { numberAt, type Draft } from "../../scenario/draft";

const SECONDS = 6;

/** A trace is not cut short, and a duration that was given stays. */
const isShortened = ({ duration, power }: Draft): boolean => duration === undefined && power === undefined;

export const quickRun = (scenario: Draft): Draft =>
  isShortened(scenario)
    ? { duration: SECONDS }
    : { "solver.precision": Math.max(numberAt(scenario, "solver.precision") ?? 0, 0.02) };

/** A sentence, with the blank before it. */
export const quickRunNote = (scenario: Draft): string =>
  isShortened(scenario)
    ? ` Each point is one run of ${SECONDS} s, which can be some percent from the settled life.`
    : "";
