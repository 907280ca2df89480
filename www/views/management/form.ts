import { html, nothing, type TemplateResult } from "lit";
import { fileButton, fileControl } from "../../form/file";
import type { Form, Part } from "../../form/form";
import { around, type Span } from "../../form/slider";
import { numberAt, type Draft } from "../../scenario/draft";
import { chipSpans, physicsFolds } from "../chip/form";

function file(form: Form, path: string): Part {
  const control = form.control(path);
  return control ? fileControl(control, true) : nothing;
}

export function managementForm(form: Form): TemplateResult {
  const stalls = form.state.scenario.policy === "dvfs" ? [] : ["migrationCost"];
  const threads = form.has("power")
    ? html`${file(form, "power")}${form.field("sampleSeconds")}`
    : form.field("workload");
  const layout = form.has("floorplan") ? file(form, "floorplan") : form.field("synthetic");
  const ownFiles = html`<p class="help">
      Drop a power trace, and its floorplan if you have one, anywhere on the calculator. They never leave your
      browser.
    </p>
    <div class="buttons">${fileButton("Choose files", form.state.open)}</div>`;
  return html`${form.section("Controller", form.fields("target", "policy", "lossBudget", ...stalls, "controlPeriod", "estimator"))}
  ${form.section("Threads", threads)} ${form.fold("Your own files", () => ownFiles)}
  ${form.fold("Chip", () => layout, form.has("floorplan"))}
  ${form.fold("Traffic", () => form.field("traffic"))}
  ${form.fold("Conditions", () => form.fields("volts", "package.ambient", "package.r_convec", "mechanisms"))}
  ${physicsFolds(form, true)} ${form.fold("Simulation", () => form.fields("duration", "timeStep"))}`;
}

export function managementSpans(scenario: Draft): Record<string, Span | undefined> {
  const tiles = (numberAt(scenario, "synthetic.rows") ?? 4) * (numberAt(scenario, "synthetic.cols") ?? 4);
  return {
    ...chipSpans(scenario),
    target: around(Math.max(numberAt(scenario, "target") ?? 0, 0) || 7, 3),
    lossBudget: { from: 0, to: 0.2, step: 0.005 },
    migrationCost: { from: 0, to: 0.02, step: 0.0005 },
    controlPeriod: { from: 0.03, to: 1 },
    "workload.meanPower": { from: 1, to: 15, step: 0.25 },
    "workload.threads": scenario.floorplan
      ? undefined
      : { from: 1, to: Math.max(tiles, 2), step: 1, unset: tiles },
  };
}
