// Reports of the pinned designs. A requirement is not part of a design, so all are evaluated against the current one.
import type { ReactiveControllerHost } from "lit";
import { evaluate } from "../engine/evaluate";
import { asError, type Report } from "../engine/types";
import { pinnedStyle } from "../plots/look";
import { areAlike, edited, numberAt, unchecked, type Draft } from "../scenario/draft";
import type { Design } from "../scenario/link";
import { convert } from "../units";
import { viewOf } from "../views/registry";
import type { Pinned, Result } from "../views/view";
import type { Workspace } from "./workspace";

interface Asked {
  scenario: Draft;
  /** The report, or a progress or error message in its place. */
  report: Report | string;
  abort: AbortController;
}

const WAITING = "Working it out…";

/** The latest evaluation of each design. One per calculator, since another may apply a different requirement. */
export type Questions = WeakMap<Draft, Asked>;

export const withoutRequirement = (scenario: Draft): Draft => edited(scenario, { requirement: undefined });

export const areOneDesign = (one: Draft, other: Draft): boolean =>
  areAlike(withoutRequirement(one), withoutRequirement(other));

function underRequirementOf({ scenario, report }: Result, design: Draft): Draft {
  const time = numberAt(scenario, "requirement.time");
  if (time === undefined) return design;
  const ownTime = convert(time, report.timeUnit, viewOf(design.model)?.timeUnit(design));
  return edited(design, { requirement: scenario.requirement, "requirement.time": ownTime });
}

/** Returns a design's report. If none is cached or current, starts an evaluation and updates `host` when it ends. */
export function reportOf(
  design: Design,
  { result, computation }: Workspace,
  host: ReactiveControllerHost,
  asked: Questions,
): Report | string {
  if (!result) return WAITING;
  const [scenario, earlier] = [underRequirementOf(result, design.scenario), asked.get(design.scenario)];
  if (earlier && areAlike(earlier.scenario, scenario)) return earlier.report;
  earlier?.abort.abort();
  const now: Asked = { scenario, report: WAITING, abort: new AbortController() };
  asked.set(design.scenario, now);
  if (computation.status === "done" && areAlike(scenario, result.scenario)) now.report = result.report;
  else
    void evaluate(unchecked(scenario), { signal: now.abort.signal })
      .catch((thrown: unknown) => asError(thrown).message)
      .then((report) => {
        now.report = report;
        host.requestUpdate();
      });
  return now.report;
}

/** Returns the pinned designs to plot beside `result`. `found` holds their reports. */
export function pinnedBeside(result: Result, designs: Design[], found: (Report | string)[]): Pinned[] {
  return designs.flatMap(({ name, scenario }, index) => {
    const report = found[index];
    const isComparable = typeof report === "object" && report.timeUnit === result.report.timeUnit;
    return isComparable && !areOneDesign(scenario, result.scenario)
      ? { name, scenario, report, style: pinnedStyle(index) }
      : [];
  });
}
