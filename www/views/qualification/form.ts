import { html, nothing, type TemplateResult } from "lit";
import { segmentedControl, variantMenu } from "../../form/choices";
import type { Form } from "../../form/form";
import { errorText, noticeText } from "../../form/parts";
import type { Renderable } from "../../form/state";
import { numberAt, valueAt, type Draft } from "../../scenario/draft";
import { missionDurationFields, missionTable } from "../mission/editor";
import { anyHasFailureTimes, testsOf } from "./import";
import { testsTable } from "./tests-table";

const PARAMETER_MODES = [
  { value: "fitted", label: "Fitted" },
  { value: "given", label: "Given" },
];

/**
 * Renders a parameter that is fitted if omitted. On a switch to "Given", it starts at the fit, or else at
 * `defaultValue`.
 */
function fittableParameter(form: Form, path: string, defaultValue: number): Renderable {
  const { scenario, report } = form.state;
  const control = form.control(path);
  if (!control || !anyHasFailureTimes(testsOf(scenario))) return form.field(path);
  const fitted = report && numberAt(report as unknown as Draft, `estimates.${control.field.key}.value`);
  const isGiven = form.has(path) || form.state.typed.has(path);
  const choose = (mode: string): void =>
    form.set({ [path]: mode === "given" ? Number((fitted ?? defaultValue).toPrecision(3)) : undefined });
  const modeSwitch = segmentedControl(
    control.field.label,
    PARAMETER_MODES,
    isGiven ? "given" : "fitted",
    choose,
  );
  if (isGiven) return html`${form.field(path)}${modeSwitch}`;
  return html`<div class="field" data-path=${path}>
      <div class="line"><span class="file">${control.field.label}</span></div>
      ${errorText(control.id, form.errors(path))}${noticeText(control)}
    </div>
    ${modeSwitch}`;
}

function distributionFields(form: Form): Renderable {
  const [control, kind] = [form.control("life"), valueAt(form.state.scenario, "life.kind")];
  if (control?.field.kind.type !== "variant") return nothing;
  const isFitted = anyHasFailureTimes(testsOf(form.state.scenario));
  const choose = (chosen: string): Draft => ({
    kind: chosen,
    ...(chosen === "weibull" && !isFitted ? { shape: 1.64 } : {}),
  });
  return html`${variantMenu(control, control.field.kind.variants, choose)}
  ${kind === "weibull" ? fittableParameter(form, "life.shape", 1.64) : kind === "lognormal" ? fittableParameter(form, "life.sigma", 0.5) : nothing}`;
}

export function qualificationForm(form: Form): TemplateResult {
  const factor = "acceleration.voltageFactor";
  return html`${form.section(
    "Acceleration",
    fittableParameter(form, "acceleration.activationEnergyEv", 0.7),
    form.isRelevant(factor) ? fittableParameter(form, factor, 10) : form.omit(factor),
  )}
  ${form.section("Life", distributionFields(form), form.relevantFields(["confidence"]))}
  ${form.section("Mission", missionDurationFields(form))}`;
}

export const qualificationEditor = (form: Form): TemplateResult =>
  html`${testsTable(form)}${missionTable(form, "kelvin", [])}`;
