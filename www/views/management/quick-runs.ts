// Faster, less precise settings for cards that evaluate dozens of scenarios and cannot wait for each to converge.
import { numberAt, type Draft } from "../../scenario/draft";

const RUN_SECONDS = 6;

/** Returns whether the run may be shortened. A power trace or an explicit duration is never cut. */
const isShortened = ({ duration, power }: Draft): boolean => duration === undefined && power === undefined;

export const quickRun = (scenario: Draft): Draft =>
  isShortened(scenario)
    ? { duration: RUN_SECONDS }
    : { "solver.precision": Math.max(numberAt(scenario, "solver.precision") ?? 0, 0.02) };

/** Returns a caption sentence, with a leading space, if the runs are shortened; otherwise "". */
export const quickRunNote = (scenario: Draft): string =>
  isShortened(scenario)
    ? ` Each point is one run of ${RUN_SECONDS} s, which can be some percent from the settled life.`
    : "";
