import { html, type TemplateResult } from "lit";
import { fileButton } from "../../form/file";
import type { Form } from "../../form/form";
import { logRangeAround, type SliderRange } from "../../form/slider";
import type { Renderable } from "../../form/state";
import type { Draft } from "../../scenario/draft";
import { numberOrDefault } from "../../scenario/fields";
import { physicsFolds, physicsSpans } from "../chip/form";
import { dieFields } from "../chip/heat-form";
import { PLACEMENT_NOTE } from "../chip/mcpat";
import { syntheticTiles, tileFold } from "../chip/tiles-form";

/** Renders the `file` field if the scenario has it, and otherwise the `synthetic` fields that it would replace. */
function fileOrSynthetic(form: Form, file: string, synthetic: string): Renderable {
  form.omit(file, synthetic);
  return form.has(file) ? form.field(file, { removable: true }) : form.field(synthetic);
}

export function managementForm(form: Form): TemplateResult {
  const controller = form.section(
    "Controller",
    form.fields("target", "policy", "lossBudget"),
    form.relevantFields(["migrationCost"], true),
    form.fields("controlPeriod", "estimator"),
  );
  const threads = form.section(
    "Threads",
    form.has("mcpat") && !form.has("power") && !form.has("workload")
      ? html`${form.omit("power", "workload")}
          <p class="help">Each core runs one thread, at the power in McPAT's report. ${PLACEMENT_NOTE}</p>`
      : fileOrSynthetic(form, "power", "workload"),
    form.relevantFields(["sampleSeconds"]),
  );
  const userFiles = html`<p class="help">
      Drop McPAT's report, or a power trace with its floorplan if you have one, anywhere on the calculator.
      They never leave your browser.
    </p>
    <div class="buttons">${fileButton("Choose files", form.state.open)}</div>`;
  const hasUserFiles = ["floorplan", "layers", "mcpat"].some((key) => form.has(key));
  const chip = (): Renderable =>
    html`${hasUserFiles ? dieFields(form) : form.field("synthetic")}
    ${form.fieldsIf(hasUserFiles || form.has("passive"), "passive")} ${form.field("heat.model")}`;
  form.omit(
    ...[
      "synthetic",
      "floorplan",
      "mcpat",
      "powerGating",
      "layers",
      "floorplans",
      "materials",
      "heat.transient",
      "leakage",
    ].filter((path) => !form.has(path)),
  );
  return html`${controller}${threads}${form.collapsible("Your own files", () => userFiles)}
  ${form.collapsible("Chip", chip, hasUserFiles)}
  ${hasUserFiles || form.has("tiles") ? tileFold(form, "tiles") : form.omit("tiles")}
  ${form.collapsible("Traffic", () => form.field("traffic"))}
  ${form.collapsible("Conditions", () => form.fields("volts", "package.ambient", "package.r_convec", "mechanisms"))}
  ${physicsFolds(form)} ${form.collapsible("Simulation", () => form.fields("duration", "timeStep"))}`;
}

export function managementSpans(scenario: Draft): Record<string, SliderRange | undefined> {
  const [tiles, target = 0] = [syntheticTiles(scenario), numberOrDefault(scenario, "target")];
  return {
    ...physicsSpans(scenario),
    target: logRangeAround(target > 0 ? target : 1, 3),
    "workload.threads":
      (scenario.floorplan ?? scenario.layers)
        ? undefined
        : { from: 1, to: Math.max(tiles, 2), step: 1, effectiveDefault: tiles },
  };
}
