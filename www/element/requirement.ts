// The reliability requirement: its form section, and its verdict under the headline.
import { html, nothing } from "lit";
import type { Form } from "../form/form";
import type { Renderable } from "../form/state";
import { verdictClass, verdictText } from "../views/verdict";
import type { Result } from "../views/view";

const INITIAL_PPM = 100;
/** Summarises the notice `unreliableTail` in the verdict, because the notices may be out of view. */
const WIDENED = "A few trials dominate the sample of early failures, so the affected intervals are widened.";

/** Returns the initial time of a new requirement: half the first percentile (or the MTTF), rounded to one digit. */
function initialTime({ state: { report } }: Form): number {
  const early = report?.percentiles[0]?.value ?? report?.mttf.value ?? 2;
  return Number((early / 2).toPrecision(1));
}

export function requirementSection(form: Form): Renderable {
  const isSet = form.has("requirement");
  const toggle = (): void =>
    form.set({ requirement: isSet ? undefined : { ppm: INITIAL_PPM, time: initialTime(form) } });
  return form.section(
    "Requirement",
    form.fieldsIf(isSet, "requirement"),
    isSet
      ? nothing
      : html`<p class="note">
          Chips are signed off on their early failures: at most so many in a million, within so long.
        </p>`,
    html`<div class="buttons">
      <button type="button" @click=${toggle}>
        ${isSet ? "Remove the requirement" : "Add a requirement"}
      </button>
    </div>`,
  );
}

/** Renders the verdict. `isRunning` distinguishes pending tail sampling from a run that was stopped before it. */
export function verdictLine({ scenario, report }: Result, isRunning: boolean): Renderable {
  if (scenario.requirement === undefined) return nothing;
  const { requirement, timeUnit, isBound, notices } = report;
  const isWidened = notices.some(({ code }) => code === "unreliableTail");
  if (requirement)
    return html`<p class="verdict ${verdictClass(requirement)}">
      ${verdictText(requirement, timeUnit, isBound)} ${isWidened ? WIDENED : nothing}
    </p>`;
  return html`<p class="verdict">
    ${isRunning ? "Sampling the early failures…" : "The early failures were not sampled."}
  </p>`;
}
