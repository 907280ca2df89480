// Describes in words whether a lifetime meets its requirement.
import { ratioToLimit, type Estimate, type Verdict } from "#wasm";
import { html, type TemplateResult } from "lit";
import { estimate, percentOrPpm, halfWidth, interval, isWide, number, percent } from "../format";
import { convertEstimate, shownUnit, timeText } from "../units";

/** Formats a probability of failure with its uncertainty, or as an upper bound if its interval reaches zero. */
export function failureEstimateText(failed: Estimate): string {
  if (failed.low === 0 && failed.high > 0) return `under ${percentOrPpm(failed.high)}`;
  if (isWide(failed))
    return `${percentOrPpm(failed.value, 2)} (${percentOrPpm(failed.low, 2)} to ${percentOrPpm(failed.high, 2)})`;
  const error = halfWidth(failed) / failed.value;
  return percentOrPpm(failed.value) + (error > 0.005 ? ` ± ${percent(error, error < 0.1 ? 1 : 2)}` : "");
}

function marginText({ failed, ppm, met }: Verdict, isBound: boolean): string {
  const ratio = ratioToLimit(failed, ppm, isBound);
  if (ratio === undefined) return "";
  const factor = met ? 1 / ratio : ratio;
  if (factor > 1e6) return `, over a million times ${met ? "fewer" : "more"} than allowed`;
  const qualifier = failed.low === 0 ? (met ? "at least " : "up to ") : isWide(failed) ? "about " : "";
  if (factor >= 2) return `, ${qualifier}${number(factor, 2)} times ${met ? "fewer" : "more"} than allowed`;
  return `, ${qualifier}${percent(Math.abs(ratio - 1), 2)} ${met ? "under" : "over"} the limit`;
}

export const verdictClass = ({ met, conclusive }: Verdict): string =>
  conclusive ? (met ? "met" : "missed") : "close";

/** Returns a short label for the verdict. */
export function verdictLabel({ met, conclusive, failed }: Verdict, isBound = false): string {
  if (conclusive) return met ? "met" : "missed";
  return isBound ? "not shown" : isWide(failed) ? "inconclusive" : "too close to call";
}

/** Describes a verdict based on a one-sided bound, which can show that a requirement is met but not missed. */
function boundText(verdict: Verdict, timeUnit: string): TemplateResult {
  const { time, ppm, failed, life, met } = verdict;
  return html`<b
      >${met ? "Meets" : "Not shown to meet"} ${number(ppm, 6)} ppm in ${timeText(time, timeUnit, 6)}:</b
    >
    up to ${percentOrPpm(failed.high)} may fail by then${marginText(verdict, true)}. The limit holds for at
    least ${timeText(life.low, timeUnit, 3)}.`;
}

export function verdictText(verdict: Verdict, timeUnit: string, isBound = false): TemplateResult {
  if (isBound) return boundText(verdict, timeUnit);
  const { time, ppm, failed, fit, met, conclusive } = verdict;
  const life = convertEstimate(verdict.life, timeUnit);
  const undecided = isWide(failed) ? "Inconclusive for" : "Too close to call for";
  const lead = conclusive ? (met ? "Meets" : "Misses") : undecided;
  const rate = fit === null || failed.low === 0 || isWide(failed) ? "" : ` (${number(fit, 3)} FIT)`;
  return html`<b>${lead} ${number(ppm, 6)} ppm in ${timeText(time, timeUnit, 6)}:</b>
    ${failureEstimateText(failed)} fail by then${rate}${marginText(verdict, false)}. The limit is reached
    after ${isWide(life) ? interval(life) : estimate(life, 4)} ${shownUnit(timeUnit)}.`;
}
