import { html, nothing, type TemplateResult } from "lit";
import { switcher } from "../../form/choices";
import type { Form, Part } from "../../form/form";
import type { Span } from "../../form/slider";
import { edited, listAt, numberAt, type Draft } from "../../scenario/draft";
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

/** Without files to count them in, a synthetic chip's tiles are known from its size. */
function syntheticTiles(scenario: Draft): number | undefined {
  return scenario.synthetic
    ? (numberAt(scenario, "synthetic.rows") ?? 4) * (numberAt(scenario, "synthetic.cols") ?? 4)
    : undefined;
}

function degradationSection(form: Form): Part {
  if (form.has("temperatures") && !form.has("degradation")) return nothing;
  const required = Math.ceil(0.75 * (syntheticTiles(form.state.scenario) ?? 1));
  const ways = [
    { value: "dies", label: "It dies" },
    { value: "continues", label: "It carries on" },
  ];
  const choice = switcher(
    "At the first failure",
    ways,
    form.has("degradation") ? "continues" : "dies",
    (way) => form.set({ degradation: way === "dies" ? undefined : { required } }),
  );
  const paths = [
    "required",
    "active",
    "spareTiles",
    ...["search", "tiles"].filter((key) => form.has(`degradation.${key}`)),
  ].map((key) => `degradation.${key}`);
  return form.section(
    "When a block fails",
    choice,
    form.has("degradation") ? form.fields(...paths) : nothing,
  );
}

/** Keeps needed ≤ active ≤ tiles while a slider moves. Named spares give way to the slider's number of them. */
export function keepSparesInStep(scenario: Draft, path: string): Draft {
  const [required, active] = ["required", "active"].map((key) => numberAt(scenario, `degradation.${key}`));
  if (required === undefined || !/^(degradation\.|synthetic\.(rows|cols))/.test(path)) return scenario;
  if (path === "degradation.required")
    return active !== undefined && active < required
      ? edited(scenario, { "degradation.active": required, "degradation.spareTiles": undefined })
      : scenario;
  const most = Math.min(active ?? Infinity, syntheticTiles(scenario) ?? Infinity);
  return edited(scenario, {
    "degradation.required": Math.min(required, most),
    "degradation.active": active && most,
    "degradation.spareTiles": undefined,
  });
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
