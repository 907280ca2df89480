// The headline: a sentence and a number, with its uncertainty.
import type { Percentile } from "#wasm";
import { html, nothing, type TemplateResult } from "lit";
import type { Report } from "../engine/types";
import type { Form } from "../form/form";
import type { Renderable } from "../form/state";
import { change, count, estimate, halfWidth, number, percent } from "../format";
import { HOURS_IN_YEAR, convert, convertEstimate, shownUnit, timeText, units } from "../units";
import { publishedRemark } from "../views/published";
import { timeLeft } from "../views/time-left";
import { failureEstimateText } from "../views/verdict";
import type { HeadlineValue, Result, View } from "../views/view";
import type { Computation } from "./computation";
import { plausibilityWarning, noticeWithAction } from "./notices";
import { verdictLine } from "./requirement";

/** Below this probability of failure, show it instead of the reliability, whose rounding would hide it. */
const RARE_FAILURE_PROBABILITY = 1e-3;

function uncertainty({ mttf, method, confidence = 0, trials = 0, timeUnit }: Report): string {
  if (method === "exact")
    return `Exact: the numerical error is under ${timeText(2 * halfWidth(mttf), timeUnit, 1)}.`;
  return `± ${timeText(halfWidth(mttf), timeUnit, 2)} at ${percent(confidence, 6)} confidence, from ${count(trials)} simulated chips.`;
}

/** Scrolls to and focuses the first invalid field, which may be out of view. */
function revealError({ target }: Event): void {
  const root = (target as Node).getRootNode() as ShadowRoot;
  const error = root.querySelector(".error[id]") ?? root.querySelector(".notice.bad");
  error?.scrollIntoView({ block: "center" });
  error?.closest(".field")?.querySelector<HTMLElement>("[aria-invalid=true]")?.focus({ preventScroll: true });
}

function progressBar({ progress: { fraction, secondsLeft }, stop, stale }: Computation): TemplateResult {
  return html`<span class="running">
    ${timeLeft(secondsLeft, stale ? "" : " Stop keeps the answer so far.")}
    <progress aria-label="Progress" .value=${fraction}></progress>
    <button type="button" @click=${stop}>Stop</button>
  </span>`;
}

function status(computation: Computation): Renderable {
  // The warning stays while the next result is computed, so that the form does not shift during a slider drag.
  const caveat = plausibilityWarning(computation.result?.report.notices ?? []);
  switch (computation.status) {
    case "running":
      return html`${caveat}${progressBar(computation)}`;
    case "stopped":
      return html`<span
          >${computation.stale ? "Stopped before a new answer." : "Stopped early: this is the answer so far."}</span
        >
        <button type="button" @click=${computation.launch}>Run again</button>`;
    case "refused":
      return html`<span class="warning"
          >${computation.result ? "Out of date: an input needs mending." : "An input needs mending."}</span
        >
        <button type="button" @click=${revealError}>Show it</button>`;
    default:
      return caveat;
  }
}

/** Returns the headline's value and the text that introduces it. */
export function headlineValue(view: View, result: Result): HeadlineValue {
  const { mttf, timeUnit, isBound } = result.report;
  const isLong = timeUnit === "hours" && !units.time && mttf.value >= HOURS_IN_YEAR / 10;
  return (
    view.headlineValue?.(result) ?? {
      prefix: `${view.subject(result)} ${view.verb?.(result) ?? "lives on average"}${isBound ? " at least" : ""}`,
      value: convert(mttf.value, timeUnit),
      valueText: estimate(convertEstimate(mttf, timeUnit), isBound ? 3 : 5),
      unit: shownUnit(timeUnit),
      note: isLong ? `${estimate(convertEstimate(mttf, "hours", "years"), 3)} years` : "",
    }
  );
}

/** Renders the headline's value and unit, with the relative change caused by the latest edit. */
export function headlineValueLine(view: View, result: Result, baseline: Result | undefined): TemplateResult {
  const { value, valueText, unit, note } = headlineValue(view, result);
  const isComparable =
    baseline &&
    baseline !== result &&
    Boolean(view.headlineValue?.(baseline)) === Boolean(view.headlineValue?.(result));
  const before = isComparable ? headlineValue(view, baseline) : undefined;
  const hasChanged = before?.unit === unit && before.valueText !== valueText;
  return html`<strong>${valueText}</strong> ${unit}
    ${
      hasChanged
        ? html`<span class="moved ${value > before.value ? "up" : ""}"
            >${change(value, before.value)}<span> from ${before.valueText}</span></span
          >`
        : note
          ? html`<small>${note}</small>`
          : nothing
    }`;
}

export function headline(
  computation: Computation,
  view: View | undefined,
  result: Result | undefined,
  baseline: Result | undefined,
  more: Renderable = nothing,
): TemplateResult {
  const report = result?.report;
  const origin = result && view?.origin?.(result);
  return html`<div class="headline card">
    <div
      class="answer ${computation.stale ? "stale" : ""}"
      role="status"
      tabindex="-1"
      aria-busy=${computation.status === "running"}
    >
      ${
        view && result && report
          ? html`<p class="subject">${headlineValue(view, result).prefix}</p>
              <p class="mttf">${headlineValueLine(view, result, baseline)}</p>
              <p class="uncertainty">
                ${view.uncertaintyNote?.(result) ?? (report.method === "exact" ? view.accuracyNote?.(result) : undefined) ?? uncertainty(report)}
              </p>
              ${origin ? html`<p class="origin">${origin}</p>` : nothing}
              ${verdictLine(result, computation.status === "running")}`
          : html`<p class="subject">
                ${computation.status === "running" ? "Working it out…" : "No answer yet."}
              </p>
              <p class="mttf"><strong>–</strong></p>
              <p class="uncertainty"></p>`
      }
    </div>
    <div class="status">${status(computation)}</div>
    ${more}
  </div>`;
}

/** Renders a lifetime percentile. With few trials, its confidence interval may be one-sided or unbounded. */
function percentileEntry({ percent, ...time }: Percentile, { timeUnit, isBound }: Report): TemplateResult {
  const quantity = convertEstimate({ ...time, high: time.high ?? Infinity }, timeUnit);
  const { value, low, high } = quantity;
  const isBounded = low > 0 && high < Infinity;
  const range = high === Infinity ? `over ${number(low, 5)}` : `from ${number(low, 5)} to ${number(high, 5)}`;
  const shown = isBounded
    ? estimate(quantity, halfWidth(quantity) > 1e-4 * value ? 3 : 4)
    : number(value, isBound ? 3 : 2);
  const caveat = isBound ? " or later" : isBounded ? "" : ", too few trials to bound";
  return html`<div title="It lies ${range}">
    <dt>${percent === 50 ? "Half" : `${percent}%`} fail by</dt>
    <dd>${shown} <small>${shownUnit(timeUnit)}${caveat}</small></dd>
  </div>`;
}

/** Renders the details under the headline: percentiles, reliability at given times, remarks and notices. */
export function resultDetails(
  view: View,
  result: Result,
  form: Form,
  settled: AbortSignal | undefined,
): TemplateResult {
  const { percentiles, reliabilityAt, timeUnit, notices } = result.report;
  const reliabilityEntries = reliabilityAt.slice(0, 12).map((point) => {
    if (point.failed && point.failed.value < RARE_FAILURE_PROBABILITY && point.time > 0)
      return html`<div>
        <dt>Failed by ${timeText(point.time, timeUnit, 6)}</dt>
        <dd>${failureEstimateText(point.failed)}</dd>
      </div>`;
    const spread = halfWidth(point) > 1e-5 ? `± ${number(100 * halfWidth(point), 1)}` : "";
    const error = result.report.isBound ? "or more" : spread;
    return html`<div>
      <dt>Working at ${timeText(point.time, timeUnit, 6)}</dt>
      <dd>${(100 * point.value).toFixed(error ? 2 : 3)}% <small>${error}</small></dd>
    </div>`;
  });
  return html`${percentiles.length + reliabilityEntries.length > 0 ? html`<dl class="facts">${view.extraStats?.(result) ?? nothing}${percentiles.map((point) => percentileEntry(point, result.report))}${reliabilityEntries}</dl>` : nothing}
  ${view.remarks?.(result, settled) ?? nothing} ${publishedRemark(result)}
  ${notices.map((notice) => noticeWithAction(notice, form))}`;
}
