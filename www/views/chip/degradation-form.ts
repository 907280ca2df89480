// Form sections for graceful degradation: a chip that keeps working after its first failure.
import { html, nothing } from "lit";
import { options, segmentedControl } from "../../form/choices";
import type { Form } from "../../form/form";
import type { Renderable } from "../../form/state";
import { errorText, inputOf } from "../../form/parts";
import { withChanges, listAt, numberAt, valueAt, type Draft, type Value } from "../../scenario/draft";
import { syntheticTiles, tileFold } from "./tiles-form";

/** Each form's last degradation settings, restored when degradation is switched back on. */
const savedDegradation = new WeakMap<Form["state"]["typed"], Value>();

function tileCount({ state: { scenario, report } }: Form): number | undefined {
  if (scenario.synthetic && !valueAt(scenario, "degradation.tiles")) return syntheticTiles(scenario);
  return report?.model === "chip" ? (report.degradation?.tiles.length ?? report.tileCount) : undefined;
}

/** Renders the menu for the number of spares, which is not a scenario field: it is tiles minus active tiles. */
function spareCountMenu(form: Form, tiles: number): Renderable {
  const { scenario } = form.state;
  const namedSpares = listAt(scenario, "degradation.spareTiles").length;
  const spares = namedSpares || tiles - (numberAt(scenario, "degradation.active") ?? tiles);
  const choose = (event: Event): void => {
    const active = tiles - Number(inputOf(event).value);
    const required = Math.min(numberAt(scenario, "degradation.required") ?? active, active);
    form.set({
      "degradation.active": active,
      "degradation.required": required,
      "degradation.spareTiles": undefined,
    });
  };
  const counts = Array.from({ length: tiles }, (_, count) => ({
    value: String(count),
    label: String(count),
  }));
  return html`<div class="field">
    <label class="line">
      <span class="file">Number of spares</span>
      <select @change=${choose}>
        ${options(counts, String(spares))}
      </select>
    </label>
    <p class="help">Or click the tiles that should wait, on their map.</p>
  </div>`;
}

export function degradationSection(form: Form): Renderable {
  const { scenario, typed } = form.state;
  const degrades = form.has("degradation");
  if (!degrades) form.omit("degradation");
  if (form.has("temperatures") && !degrades) return nothing;
  const tiles = tileCount(form);
  const choose = (): void => {
    if (degrades) savedDegradation.set(typed, scenario.degradation ?? {});
    const defaults = { required: Math.ceil(0.75 * (tiles ?? 1)) };
    form.set({ degradation: degrades ? undefined : (savedDegradation.get(typed) ?? defaults) });
  };
  const choices = [
    { value: "dies", label: "It dies" },
    { value: "continues", label: "It carries on" },
  ];
  const choice = segmentedControl("At the first failure", choices, degrades ? "continues" : "dies", choose);
  if (!degrades) return form.section("When a block fails", choice);
  if (!form.has("degradation.search")) form.omit("degradation.search");
  const tileList = tileFold(form, "degradation.tiles");
  const errors = errorText("degradation", form.errors("degradation"));
  const counts = html`${form.fields("degradation.required", "degradation.active")}${tiles ? spareCountMenu(form, tiles) : nothing}`;
  return html`${form.section("When a block fails", choice, errors, counts, form.fields(...form.unplaced("degradation")))}${tileList}`;
}

/** Keeps required ≤ active ≤ tiles while a slider moves. The slider's count replaces any list of named spares. */
export function constrainSpares(scenario: Draft, path: string): Draft {
  const [required, active] = ["required", "active"].map((key) => numberAt(scenario, `degradation.${key}`));
  if (required === undefined || !/^(degradation\.|synthetic\.(rows|cols))/.test(path)) return scenario;
  if (path === "degradation.required")
    return active !== undefined && active < required
      ? withChanges(scenario, { "degradation.active": required, "degradation.spareTiles": undefined })
      : scenario;
  const maxActive = Math.min(active ?? Infinity, scenario.synthetic ? syntheticTiles(scenario) : Infinity);
  return withChanges(scenario, {
    "degradation.required": Math.min(required, maxActive),
    "degradation.active": active && maxActive,
    "degradation.spareTiles": undefined,
  });
}
