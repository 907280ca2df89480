import { html, nothing, type TemplateResult } from "lit";
import type { Form } from "../../form/form";
import type { SliderRange } from "../../form/slider";
import { listAt, numberAt, type Draft } from "../../scenario/draft";
import { numberOrDefault } from "../../scenario/fields";
import { degradationSection } from "./degradation-form";
import { editList } from "./edits";
import { chipSection } from "./files";
import { heatSection } from "./heat-form";
import { missionSection } from "./mission-form";
import { syntheticTiles } from "./tiles-form";

/** Renders the collapsible sections shared by the chip and management models. Place the main package fields first. */
export function physicsFolds(form: Form): TemplateResult {
  form.omit(...["package.file", "calibration.testedHours"].filter((path) => !form.has(path)));
  const relevant = (object: string): string[] => {
    const paths = form.unplaced(object);
    form.omit(...paths);
    return paths.filter((path) => form.isRelevant(path, true));
  };
  const [packagePaths, calibration, constants] = [
    relevant("package"),
    relevant("calibration"),
    relevant("constants"),
  ];
  return html`${form.collapsible("Calibration", () => form.fields(...calibration, "convention"), form.has("convention"))}
  ${packagePaths.length > 0 ? form.collapsible("Package", () => form.fields(...packagePaths)) : nothing}
  ${form.collapsible("Constants", () => form.fields("shape", "routerNames", ...constants))}`;
}

export function chipForm(form: Form): TemplateResult {
  const [chip, degradation] = [
    chipSection(form, ["rows", "cols", "routerPosition", "corePower"]),
    degradationSection(form),
  ];
  const conditions = form.section(
    "Conditions",
    form.relevantFields(["volts", "package.ambient", "package.r_convec"], true),
    // A synthetic chip has a slider for its power already.
    form.fieldsIf(
      form.has("powerScale") || (!form.has("synthetic") && form.isRelevant("powerScale", true)),
      "powerScale",
    ),
    form.field("mechanisms"),
    form.relevantFields(["constants.arrhenius", "constants.fatigue"]),
  );
  const more = form.unplaced("synthetic");
  return html`${chip}${editList(form)}${degradation}${missionSection(form)}${conditions}${heatSection(form)}
  ${more.length > 0 ? form.collapsible("More of the synthetic chip", () => form.fields(...more)) : nothing}
  ${physicsFolds(form)}`;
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
