// Reports of the pinned designs. A requirement is not part of a design, so all are evaluated against the current one.
import type { ReactiveControllerHost } from "lit";
import { evaluate } from "../engine/evaluate";
import { asError, type Report } from "../engine/types";
import { pinnedStyle } from "../plots/style";
import { deepEqual, withChanges, numberAt, asScenario, type Draft } from "../scenario/draft";
import type { Design } from "../scenario/link";
import { convert } from "../units";
import { viewOf } from "../views/registry";
import type { Pinned, Result } from "../views/view";
import type { Workspace } from "./workspace";

interface DesignEvaluation {
  scenario: Draft;
  /** The report, or a progress or error message in its place. */
  report: Report | string;
  abort: AbortController;
}

const WAITING = "Working it out…";

/** The latest evaluation of each design. One per calculator, since another may apply a different requirement. */
export type DesignEvaluations = WeakMap<Draft, DesignEvaluation>;

export const withoutRequirement = (scenario: Draft): Draft =>
  withChanges(scenario, { requirement: undefined });

export const isSameDesign = (one: Draft, other: Draft): boolean =>
  deepEqual(withoutRequirement(one), withoutRequirement(other));

function withRequirementOf({ scenario, report }: Result, design: Draft): Draft {
  const time = numberAt(scenario, "requirement.time");
  if (time === undefined) return design;
  const ownTime = convert(time, report.timeUnit, viewOf(design.model)?.timeUnit(design));
  return withChanges(design, { requirement: scenario.requirement, "requirement.time": ownTime });
}

/** Returns a design's report. If none is cached or current, starts an evaluation and updates `host` when it ends. */
export function reportOf(
  design: Design,
  { result, computation }: Workspace,
  host: ReactiveControllerHost,
  evaluations: DesignEvaluations,
): Report | string {
  if (!result) return WAITING;
  const [scenario, cached] = [withRequirementOf(result, design.scenario), evaluations.get(design.scenario)];
  if (cached && deepEqual(cached.scenario, scenario)) return cached.report;
  cached?.abort.abort();
  const evaluation: DesignEvaluation = { scenario, report: WAITING, abort: new AbortController() };
  evaluations.set(design.scenario, evaluation);
  if (computation.status === "done" && deepEqual(scenario, result.scenario))
    evaluation.report = result.report;
  else
    void evaluate(asScenario(scenario), { signal: evaluation.abort.signal })
      .catch((thrown: unknown) => asError(thrown).message)
      .then((report) => {
        evaluation.report = report;
        host.requestUpdate();
      });
  return evaluation.report;
}

/** Returns the pinned designs to plot beside `result`. `reports` holds their reports. */
export function comparableDesigns(result: Result, designs: Design[], reports: (Report | string)[]): Pinned[] {
  return designs.flatMap(({ name, scenario }, index) => {
    const report = reports[index];
    const isComparable = typeof report === "object" && report.timeUnit === result.report.timeUnit;
    return isComparable && !isSameDesign(scenario, result.scenario)
      ? { name, scenario, report, style: pinnedStyle(index) }
      : [];
  });
}
