import { html, nothing, type TemplateResult } from "lit";
import type { Form } from "../../form/form";
import type { SliderRange } from "../../form/slider";
import type { Renderable } from "../../form/state";
import { listAt, numberAt, type Draft } from "../../scenario/draft";
import { numberOrDefault } from "../../scenario/fields";
import { degradationSection } from "./degradation-form";
import { editList } from "./edits";
import { chipSection } from "./files";
import { heatSection, isTransient } from "./heat-form";
import { everyModeHas, hasMechanism, missionSection } from "./mission-form";
import { syntheticTiles } from "./tiles-form";

export const HEAT_CAPACITY_PATHS = ["p_chip", "p_interface", "p_spreader", "p_sink", "c_convec"].map(
  (key) => `package.${key}`,
);

export const SINGLE_DIE_PATHS = ["t", "k", "p", "material"].flatMap((key) => [
  `package.${key}_chip`,
  `package.${key}_interface`,
]);

/** Renders the collapsible sections shared by the chip and management models. Place the main package fields first. */
export function physicsFolds(form: Form, transient: boolean): TemplateResult {
  if (!transient) form.omit(...HEAT_CAPACITY_PATHS);
  // A layer stack defines its own die and thermal interface, so the package's are unused.
  if (form.has("layers")) form.omit(...SINGLE_DIE_PATHS.filter((path) => !form.has(path)));
  if (!form.has("package.file")) form.omit("package.file");
  const unused = ["arrhenius", "fatigue"]
    .filter((name) => !hasMechanism(form.state.scenario, name))
    .map((name) => `constants.${name}`);
  form.omit(...[...unused, "calibration.testedHours"].filter((path) => !form.has(path)));
  const [layers, calibration, constants] = [
    form.unplaced("package"),
    form.unplaced("calibration"),
    form.unplaced("constants"),
  ];
  return html`${form.collapsible("Calibration", () => form.fields(...calibration, "convention"), form.has("convention"))}
  ${form.has("temperatures") ? form.omit(...layers) : form.collapsible("Package", () => form.fields(...layers))}
  ${form.collapsible("Constants", () => form.fields("shape", "routerNames", ...constants))}`;
}

export function chipForm(form: Form): TemplateResult {
  const [chip, degradation] = [
    chipSection(form, ["rows", "cols", "routerPosition", "corePower"]),
    degradationSection(form),
  ];
  const { scenario } = form.state;
  const unlessOverridden = (path: string, key: string): Renderable =>
    form.fieldsIf(form.has(path) || !everyModeHas(scenario, key), path);
  const conditions = form.section(
    "Conditions",
    unlessOverridden("volts", "volts"),
    unlessOverridden("package.ambient", "ambient"),
    form.fieldsIf(!form.has("temperatures"), "package.r_convec"),
    form.fieldsIf(
      form.has("powerScale") || !(form.has("temperatures") || form.has("synthetic")),
      "powerScale",
    ),
    form.field("mechanisms"),
    ...["arrhenius", "fatigue"]
      .filter((name) => hasMechanism(scenario, name))
      .map((name) => form.field(`constants.${name}`)),
  );
  const more = form.unplaced("synthetic");
  return html`${chip}${editList(form)}${degradation}${missionSection(form)}${conditions}${heatSection(form)}
  ${more.length > 0 ? form.collapsible("More of the synthetic chip", () => form.fields(...more)) : nothing}
  ${physicsFolds(form, isTransient(form))}`;
}

/** Returns the slider ranges of the fields shared by the chip and management models. */
export function physicsSpans(scenario: Draft): Record<string, SliderRange | undefined> {
  const reference = numberOrDefault(scenario, "calibration.volts");
  const resistance = numberAt(scenario, "package.r_convec") ?? 0;
  return {
    volts: reference
      ? { from: 0.9 * reference, to: 1.1 * reference, step: reference / 200, effectiveDefault: reference }
      : undefined,
    "package.r_convec": resistance > 1 ? { from: 0.1, to: 2 * Math.ceil(resistance), step: 0.1 } : undefined,
  };
}

export function chipSpans(scenario: Draft): Record<string, SliderRange | undefined> {
  if (!scenario.synthetic) return physicsSpans(scenario);
  const tiles = syntheticTiles(scenario);
  const spares = listAt(scenario, "degradation.spareTiles").length;
  return {
    ...physicsSpans(scenario),
    "degradation.required": { from: 1, to: tiles, step: 1 },
    "degradation.active": { from: 1, to: tiles, step: 1, effectiveDefault: tiles - spares },
  };
}
