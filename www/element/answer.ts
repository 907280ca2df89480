// The headline: a sentence and a number, with its uncertainty.
import type { Estimate, Percentile } from "#wasm";
import { html, nothing, type TemplateResult } from "lit";
import type { Report } from "../engine/types";
import { fieldAt } from "../scenario/fields";
import type { Form } from "../form/form";
import type { Part } from "../form/state";
import { change, count, estimate, halfWidth, interval, number, percent, timeText } from "../format";
import { leaves, type Draft, type Value } from "../scenario/draft";
import { publishedRemark } from "../views/published";
import { timeLeft } from "../views/time-left";
import { knownShare } from "../views/verdict";
import type { Result, View } from "../views/view";
import type { Computation } from "./computation";
import { doubtFlag, noticeRemark } from "./notices";
import { verdictLine } from "./requirement";

const HOURS_IN_YEAR = 8760;
/** A smaller share failed would be lost in the digits of the share working. */
const RARE = 1e-3;
const MOST_DIFFERENCES = 4;

const inYears = ({ value, low, high }: Estimate): Estimate => ({
  value: value / HOURS_IN_YEAR,
  low: low / HOURS_IN_YEAR,
  high: high / HOURS_IN_YEAR,
});

function uncertainty({ mttf, method, confidence = 0, trials = 0, timeUnit }: Report): string {
  if (method === "exact")
    return `Exact: the numerical error is under ${number(2 * halfWidth(mttf), 1)} ${timeUnit}.`;
  return `± ${number(halfWidth(mttf), 2)} ${timeUnit} at ${percent(confidence, 6)} confidence, from ${count(trials)} simulated chips.`;
}

/** The field at fault may be scrolled out of sight. */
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
  // It stays while the next answer is worked out, so that the form does not jump under a moving slider.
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

function meanLife(view: View, result: Result): TemplateResult {
  const { mttf, timeUnit, isBound } = result.report;
  const years =
    timeUnit === "hours" && mttf.value >= HOURS_IN_YEAR / 10 ? `${estimate(inYears(mttf), 3)} years` : "";
  const { words, figure, unit, aside } = view.lead?.(result) ?? {
    words: `${view.subject(result)} ${view.verb?.(result) ?? "lives on average"}${isBound ? " at least" : ""}`,
    figure: estimate(mttf, isBound ? 3 : 5),
    unit: timeUnit,
    aside: years,
  };
  return html`<p class="subject">${words}</p>
    <p class="mttf">
      <strong>${figure}</strong> ${unit} ${aside ? html`<small>${aside}</small>` : nothing}
    </p>`;
}

export function headline(
  computation: Computation,
  view: View | undefined,
  result: Result | undefined,
): TemplateResult {
  const report = result?.report;
  const origin = result && view?.origin?.(result);
  return html`<div class="headline card">
    <div
      class="answer ${computation.stale ? "stale" : ""}"
      role="status"
      aria-busy=${computation.status === "running"}
    >
      ${
        view && result && report
          ? html`${meanLife(view, result)}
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
  </div>`;
}

function differences(before: Draft, after: Draft): string {
  const [old, now] = [new Map(leaves(before)), new Map(leaves(after))];
  const write = (value: Value | undefined): string =>
    value === undefined
      ? "not set"
      : value === null
        ? "inf"
        : typeof value === "object" || String(value).length > 40
          ? "another"
          : String(value);
  const paths = [...new Set([...old.keys(), ...now.keys()])].filter(
    (path) => old.get(path) !== now.get(path) && !["title", "description"].includes(path),
  );
  const label = (path: string): string =>
    (fieldAt(after, path) ?? fieldAt(before, path) ?? fieldAt(after, path.split(".")[0] ?? ""))?.label ??
    path;
  const listed = paths
    .slice(0, MOST_DIFFERENCES)
    .map((path) => `${label(path)}: ${write(old.get(path))} → ${write(now.get(path))}`);
  return [
    ...listed,
    ...(paths.length > MOST_DIFFERENCES ? [`and ${paths.length - MOST_DIFFERENCES} more`] : []),
  ].join("; ");
}

function comparison({ scenario, report }: Result, pinned: Result): TemplateResult {
  const { mttf, timeUnit } = pinned.report;
  const changed = differences(pinned.scenario, scenario);
  const verdict =
    timeUnit === report.timeUnit
      ? html`This one: <b>${change(report.mttf.value, mttf.value)}</b>.`
      : "The units of time differ.";
  return html`<p class="remark pinned">
    Pinned: <b>${interval(mttf)} ${timeUnit}</b>.
    ${changed ? html`${verdict} ${changed}.` : "Change something to compare with it."}
  </p>`;
}

/** A small sample may bound a percentile on one side only, or on neither. */
function failedBy({ percent, value, low, high }: Percentile, { timeUnit, isBound }: Report): TemplateResult {
  const known = { value, low, high: high ?? Infinity };
  const isBounded = low > 0 && high !== null;
  const range = high === null ? `over ${number(low, 5)}` : `from ${number(low, 5)} to ${number(high, 5)}`;
  const shown = isBounded
    ? estimate(known, halfWidth(known) > 1e-4 * value ? 3 : 4)
    : number(value, isBound ? 3 : 2);
  const doubt = isBound ? " or later" : isBounded ? "" : ", too few trials to bound";
  return html`<div title="It lies ${range}">
    <dt>${percent === 50 ? "Half" : `${percent}%`} fail by</dt>
    <dd>${shown} <small>${timeUnit}${doubt}</small></dd>
  </div>`;
}

/** What stands under the headline. */
export function particulars(
  view: View,
  result: Result,
  pinned: Result | undefined,
  form: Form,
  settled: AbortSignal | undefined,
): TemplateResult {
  const { percentiles, reliabilityAt, timeUnit, notices } = result.report;
  const working = reliabilityAt.slice(0, 12).map((point) => {
    if (point.failed && point.failed.value < RARE && point.time > 0)
      return html`<div>
        <dt>Failed by ${timeText(point.time, timeUnit)}</dt>
        <dd>${knownShare(point.failed)}</dd>
      </div>`;
    const spread = halfWidth(point) > 1e-5 ? `± ${number(100 * halfWidth(point), 1)}` : "";
    const error = result.report.isBound ? "or more" : spread;
    return html`<div>
      <dt>Working at ${timeText(point.time, timeUnit)}</dt>
      <dd>${(100 * point.value).toFixed(error ? 2 : 3)}% <small>${error}</small></dd>
    </div>`;
  });
  return html`${percentiles.length + working.length > 0 ? html`<dl class="facts">${view.facts?.(result) ?? nothing}${percentiles.map((point) => failedBy(point, result.report))}${working}</dl>` : nothing}
  ${pinned ? comparison(result, pinned) : nothing} ${view.remarks?.(result, settled) ?? nothing}
  ${publishedRemark(result)} ${notices.map((notice) => noticeRemark(notice, form))}`;
}
