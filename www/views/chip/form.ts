import { html, nothing, type TemplateResult } from "lit";
import type { Form } from "../../form/form";
import type { Span } from "../../form/slider";
import { listAt, numberAt, type Draft } from "../../scenario/draft";
import { degradationSection, syntheticTiles } from "./degradation-form";
import { chipSection } from "./files";

const LAYERS = [
  "t_chip",
  "k_chip",
  "t_interface",
  "k_interface",
  "s_spreader",
  "t_spreader",
  "k_spreader",
  "s_sink",
  "t_sink",
  "k_sink",
];
export const CAPACITIES = ["p_chip", "p_interface", "p_spreader", "p_sink", "c_convec"].map(
  (key) => `package.${key}`,
);

/** The folded sections that the chip and its management share. */
export function physicsFolds(form: Form, transient: boolean): TemplateResult {
  const layers = [
    ...LAYERS.map((key) => `package.${key}`),
    ...(transient ? CAPACITIES : []),
    ...(form.has("package.file") ? ["package.file"] : []),
  ];
  return html`${form.fold("Calibration", () => form.fields("calibration", "convention"), form.has("convention"))}
  ${form.has("temperatures") ? nothing : form.fold("Package", () => form.fields(...layers))}
  ${form.fold("Constants", () => form.fields("shape", "routerNames", "constants"))}`;
}

export function chipForm(form: Form): TemplateResult {
  const cooling = form.has("temperatures") ? [] : ["package.r_convec"];
  return html`${chipSection(form, ["rows", "cols", "routerPosition", "corePower"])}
  ${degradationSection(form)}
  ${form.section("Conditions", form.fields("volts", "package.ambient", ...cooling), form.field("mechanisms"))}
  ${form.has("synthetic") ? form.fold("More of the synthetic chip", () => form.fields(...["routerPower", "variation", "seed", "tileSize"].map((key) => `synthetic.${key}`))) : nothing}
  ${physicsFolds(form, false)}`;
}

export function chipSpans(scenario: Draft): Record<string, Span | undefined> {
  const reference = numberAt(scenario, "calibration.volts") ?? (scenario.convention === "rest" ? 2 : 1);
  const side: Span = { from: 2, to: 8, step: 1 };
  const tiles = syntheticTiles(scenario);
  const resistance = numberAt(scenario, "package.r_convec") ?? 0;
  return {
    volts: { from: 0.9 * reference, to: 1.1 * reference, step: reference / 200, unset: reference },
    shape: { from: 0.5, to: 6, step: 0.02 },
    "package.ambient": { from: 278.15, to: 358.15, step: 1 },
    "package.r_convec":
      resistance > 1
        ? { from: 0.1, to: 2 * Math.ceil(resistance), step: 0.1 }
        : { from: 0.02, to: 1, step: 0.02 },
    "degradation.required": tiles ? { from: 1, to: tiles, step: 1 } : undefined,
    "degradation.active": tiles
      ? { from: 1, to: tiles, step: 1, unset: tiles - listAt(scenario, "degradation.spareTiles").length }
      : undefined,
    "synthetic.rows": side,
    "synthetic.cols": side,
    "synthetic.corePower": { from: 0.5, to: 15, step: 0.25 },
    "synthetic.routerPower": { from: 0, to: 4, step: 0.1 },
    "synthetic.variation": { from: 0, to: 1, step: 0.05 },
  };
}
