import { html, nothing, type TemplateResult } from "lit";
import { switcher, variantMenu } from "../../form/choices";
import type { Form } from "../../form/form";
import { errorText, noticeText } from "../../form/parts";
import type { Part } from "../../form/state";
import { numberAt, valueAt, type Draft } from "../../scenario/draft";
import { missionLength, missionTable } from "../mission/editor";
import { modesOf } from "../mission/time";
import { hasTimes, testsOf } from "./import";
import { testsTable } from "./tests-table";

const WAYS = [
  { value: "fitted", label: "Fitted" },
  { value: "given", label: "Given" },
];

/** Renders a parameter that is fitted if omitted. On a switch to "Given", it starts at the fit, or else at `usual`. */
function constant(form: Form, path: string, usual: number): Part {
  const { scenario, report } = form.state;
  const control = form.control(path);
  if (!control || !hasTimes(testsOf(scenario))) return form.field(path);
  const fitted = report && numberAt(report as unknown as Draft, `estimates.${control.field.key}.value`);
  const isGiven = form.has(path) || form.state.typed.has(path);
  const choose = (way: string): void =>
    form.set({ [path]: way === "given" ? Number((fitted ?? usual).toPrecision(3)) : undefined });
  const ways = switcher(control.field.label, WAYS, isGiven ? "given" : "fitted", choose);
  if (isGiven) return html`${form.field(path)}${ways}`;
  return html`<div class="field" data-path=${path}>
      <div class="line"><span class="file">${control.field.label}</span></div>
      ${errorText(control.id, form.errors(path))}${noticeText(control)}
    </div>
    ${ways}`;
}

function lifeLaw(form: Form): Part {
  const [control, kind] = [form.control("life"), valueAt(form.state.scenario, "life.kind")];
  if (control?.field.kind.type !== "variant") return nothing;
  const isFitted = hasTimes(testsOf(form.state.scenario));
  const choose = (chosen: string): Draft => ({
    kind: chosen,
    ...(chosen === "weibull" && !isFitted ? { shape: 1.64 } : {}),
  });
  return html`${variantMenu(control, control.field.kind.variants, choose)}
  ${kind === "weibull" ? constant(form, "life.shape", 1.64) : kind === "lognormal" ? constant(form, "life.sigma", 0.5) : nothing}`;
}

export function qualificationForm(form: Form): TemplateResult {
  const { scenario } = form.state;
  const voltages = new Set([...testsOf(scenario), ...modesOf(scenario)].flatMap(({ volts }) => volts ?? []));
  const factor = "acceleration.voltageFactor";
  return html`${form.section(
    "Acceleration",
    constant(form, "acceleration.activationEnergyEv", 0.7),
    voltages.size > 1 || form.has(factor) ? constant(form, factor, 10) : form.omit(factor),
  )}
  ${form.section("Life", lifeLaw(form), form.fieldsIf(form.has("confidence") || !hasTimes(testsOf(scenario)), "confidence"))}
  ${form.section("Mission", missionLength(form))}`;
}

export const qualificationEditor = (form: Form): TemplateResult =>
  html`${testsTable(form)}${missionTable(form, "kelvin", [])}`;
