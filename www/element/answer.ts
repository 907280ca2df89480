// The headline: a sentence and a number, with its uncertainty.
import type { Percentile } from "#wasm";
import { html, nothing, type TemplateResult } from "lit";
import type { Report } from "../engine/types";
import type { Form } from "../form/form";
import type { Part } from "../form/state";
import { change, count, estimate, halfWidth, number, percent } from "../format";
import { convert, convertEstimate, shownUnit, timeText, units } from "../units";
import { publishedRemark } from "../views/published";
import { timeLeft } from "../views/time-left";
import { knownShare } from "../views/verdict";
import type { Lead, Result, View } from "../views/view";
import type { Computation } from "./computation";
import { doubtFlag, noticeRemark } from "./notices";
import { verdictLine } from "./requirement";

const HOURS_IN_YEAR = 8760;
/** Below this probability of failure, show it instead of the reliability, whose rounding would hide it. */
const RARE = 1e-3;

function uncertainty({ mttf, method, confidence = 0, trials = 0, timeUnit }: Report): string {
  if (method === "exact")
    return `Exact: the numerical error is under ${timeText(2 * halfWidth(mttf), timeUnit, 1)}.`;
  return `± ${timeText(halfWidth(mttf), timeUnit, 2)} at ${percent(confidence, 6)} confidence, from ${count(trials)} simulated chips.`;
}

/** Scrolls to and focuses the first invalid field, which may be out of view. */
function revealFault({ target }: Event): void {
  const root = (target as Node).getRootNode() as ShadowRoot;
  const fault = root.querySelector(".error[id]") ?? root.querySelector(".notice.bad");
  fault?.scrollIntoView({ block: "center" });
  fault?.closest(".field")?.querySelector<HTMLElement>("[aria-invalid=true]")?.focus({ preventScroll: true });
}

function running({ progress: { fraction, secondsLeft }, stop, stale }: Computation): TemplateResult {
  return html`<span class="running">
    ${timeLeft(secondsLeft, stale ? "" : " Stop keeps the answer so far.")}
    <progress aria-label="Progress" .value=${fraction}></progress>
    <button type="button" @click=${stop}>Stop</button>
  </span>`;
}

function status(computation: Computation): Part {
  // The warning stays while the next result is computed, so that the form does not shift during a slider drag.
  const doubt = doubtFlag(computation.result?.report.notices ?? []);
  switch (computation.status) {
    case "running":
      return html`${doubt}${running(computation)}`;
    case "stopped":
      return html`<span
          >${computation.stale ? "Stopped before a new answer." : "Stopped early: this is the answer so far."}</span
        >
        <button type="button" @click=${computation.launch}>Run again</button>`;
    case "refused":
      return html`<span class="warning"
          >${computation.result ? "Out of date: an input needs mending." : "An input needs mending."}</span
        >
        <button type="button" @click=${revealFault}>Show it</button>`;
    default:
      return doubt;
  }
}

/** Returns the headline's value and the text that introduces it. */
export function leadOf(view: View, result: Result): Lead {
  const { mttf, timeUnit, isBound } = result.report;
  const isLong = timeUnit === "hours" && !units.time && mttf.value >= HOURS_IN_YEAR / 10;
  return (
    view.lead?.(result) ?? {
      words: `${view.subject(result)} ${view.verb?.(result) ?? "lives on average"}${isBound ? " at least" : ""}`,
      value: convert(mttf.value, timeUnit),
      figure: estimate(convertEstimate(mttf, timeUnit), isBound ? 3 : 5),
      unit: shownUnit(timeUnit),
      aside: isLong ? `${estimate(convertEstimate(mttf, "hours", "years"), 3)} years` : "",
    }
  );
}

/** Renders the headline's value and unit, with the relative change caused by the latest edit. */
export function figureLine(view: View, result: Result, earlier: Result | undefined): TemplateResult {
  const { value, figure, unit, aside } = leadOf(view, result);
  const isComparable =
    earlier && earlier !== result && Boolean(view.lead?.(earlier)) === Boolean(view.lead?.(result));
  const before = isComparable ? leadOf(view, earlier) : undefined;
  const moved = before?.unit === unit && before.figure !== figure;
  return html`<strong>${figure}</strong> ${unit}
    ${
      moved
        ? html`<span class="moved ${value > before.value ? "up" : ""}"
            >${change(value, before.value)}<span> from ${before.figure}</span></span
          >`
        : aside
          ? html`<small>${aside}</small>`
          : nothing
    }`;
}

export function headline(
  computation: Computation,
  view: View | undefined,
  result: Result | undefined,
  earlier: Result | undefined,
  more: Part = nothing,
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
          ? html`<p class="subject">${leadOf(view, result).words}</p>
              <p class="mttf">${figureLine(view, result, earlier)}</p>
              <p class="uncertainty">
                ${view.basis?.(result) ?? (report.method === "exact" ? view.exactness?.(result) : undefined) ?? uncertainty(report)}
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
function failedBy({ percent, ...time }: Percentile, { timeUnit, isBound }: Report): TemplateResult {
  const known = convertEstimate({ ...time, high: time.high ?? Infinity }, timeUnit);
  const { value, low, high } = known;
  const isBounded = low > 0 && high < Infinity;
  const range = high === Infinity ? `over ${number(low, 5)}` : `from ${number(low, 5)} to ${number(high, 5)}`;
  const shown = isBounded
    ? estimate(known, halfWidth(known) > 1e-4 * value ? 3 : 4)
    : number(value, isBound ? 3 : 2);
  const doubt = isBound ? " or later" : isBounded ? "" : ", too few trials to bound";
  return html`<div title="It lies ${range}">
    <dt>${percent === 50 ? "Half" : `${percent}%`} fail by</dt>
    <dd>${shown} <small>${shownUnit(timeUnit)}${doubt}</small></dd>
  </div>`;
}

/** Renders the details under the headline: percentiles, reliability at given times, remarks and notices. */
export function particulars(
  view: View,
  result: Result,
  form: Form,
  settled: AbortSignal | undefined,
): TemplateResult {
  const { percentiles, reliabilityAt, timeUnit, notices } = result.report;
  const working = reliabilityAt.slice(0, 12).map((point) => {
    if (point.failed && point.failed.value < RARE && point.time > 0)
      return html`<div>
        <dt>Failed by ${timeText(point.time, timeUnit, 6)}</dt>
        <dd>${knownShare(point.failed)}</dd>
      </div>`;
    const spread = halfWidth(point) > 1e-5 ? `± ${number(100 * halfWidth(point), 1)}` : "";
    const error = result.report.isBound ? "or more" : spread;
    return html`<div>
      <dt>Working at ${timeText(point.time, timeUnit, 6)}</dt>
      <dd>${(100 * point.value).toFixed(error ? 2 : 3)}% <small>${error}</small></dd>
    </div>`;
  });
  return html`${percentiles.length + working.length > 0 ? html`<dl class="facts">${view.facts?.(result) ?? nothing}${percentiles.map((point) => failedBy(point, result.report))}${working}</dl>` : nothing}
  ${view.remarks?.(result, settled) ?? nothing} ${publishedRemark(result)}
  ${notices.map((notice) => noticeRemark(notice, form))}`;
}
