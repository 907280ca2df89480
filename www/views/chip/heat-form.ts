// Form fields for the die's layers and the thermal solver.
import { html, nothing, type TemplateResult } from "lit";
import type { Form } from "../../form/form";
import { errorText, inputOf, noticeText } from "../../form/parts";
import type { Renderable } from "../../form/state";
import { listAt, valueAt, type Value } from "../../scenario/draft";
import { live } from "lit/directives/live.js";
import { mcpatFields } from "./mcpat";

/** Default for a new layer: the thermal interface material of HotSpot's default package, in SI units. */
const NEW_LAYER = { thickness: 2e-5, conductivity: 4, heatCapacity: 4e6 };

export const isTransient = (form: Form): boolean => valueAt(form.state.scenario, "heat.transient") === true;

function layerList(form: Form): Renderable {
  const [list, layers] = [form.control("layers"), listAt(form.state.scenario, "layers")];
  if (!list) return nothing;
  const layer = (_: unknown, index: number): TemplateResult => {
    const path = `layers.${index}`;
    const name = valueAt(form.state.scenario, `${path}.floorplan.name`);
    const fields = ["thickness", "material", "conductivity", "heatCapacity", "lateral"];
    return form.collapsible(
      `Layer ${index}${typeof name === "string" ? `: ${name}` : ""}`,
      () =>
        html`${form.field(`${path}.floorplan`, { removable: true })}
          ${form.fields(...fields.map((key) => `${path}.${key}`))}
          ${form.fieldsIf(form.has(`${path}.powered`), `${path}.powered`)}
          <button
            type="button"
            class="quiet"
            @click=${() => form.set({ [layers.length > 1 ? path : "layers"]: undefined })}
          >
            Remove layer ${index}
          </button>`,
    );
  };
  return html`<div class="layers">
    <p class="help">The layers, from the one farthest from the sink.</p>
    ${errorText(list.id, form.errors("layers"))}${noticeText(list)}${layers.map(layer)}
    <button type="button" class="add" @click=${() => form.set({ layers: [...layers, NEW_LAYER] })}>
      Add a layer
    </button>
  </div>`;
}

/** Renders the fields that define the die: a floorplan, a McPAT report, or layers and the files they refer to. */
export function dieFields(form: Form): TemplateResult {
  const file = (path: string, shown: boolean): Renderable =>
    shown ? form.field(path, { removable: true }) : form.omit(path);
  const isList = Array.isArray(form.state.scenario.layers);
  const isFile = form.has("layers") && !isList;
  return html`${mcpatFields(form)}${file("floorplan", (!form.has("layers") && !form.has("mcpat")) || form.has("floorplan"))}
  ${isList ? layerList(form) : file("layers", isFile)} ${file("floorplans", isFile || form.has("floorplans"))}
  ${file("materials", isFile || form.has("materials"))}`;
}

/** Each form's last leakage settings, restored when leakage is switched back on. */
const savedLeakage = new WeakMap<Form["state"]["typed"], Value>();

function leakageFields(form: Form): TemplateResult {
  const { scenario, typed } = form.state;
  const toggle = (event: Event): void => {
    if (scenario.leakage) savedLeakage.set(typed, scenario.leakage);
    form.set({ leakage: inputOf(event).checked ? (savedLeakage.get(typed) ?? {}) : undefined });
  };
  return html`<div class="field">
      <label class="line">
        <span class="file">Leakage</span>
        <input type="checkbox" .checked=${live(form.has("leakage"))} @change=${toggle} />
      </label>
      ${errorText("leakage", form.errors("leakage"))}
      <p class="help">${form.control("leakage")?.field.help}</p>
    </div>
    ${form.fieldsIf(form.has("leakage"), "leakage")}`;
}

export function heatSection(form: Form): Renderable {
  if (form.has("temperatures") && !form.has("heat") && !form.has("leakage"))
    return form.omit("heat", "leakage");
  return form.section(
    "Heat",
    form.field("heat.model"),
    form.relevantFields(["heat.transient"]),
    isTransient(form) ? form.field("sampleSeconds") : nothing,
    leakageFields(form),
  );
}
