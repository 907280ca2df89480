// The form's sections for a chip that outlives its first failure.
import { html, nothing } from "lit";
import { switcher } from "../../form/choices";
import type { Form } from "../../form/form";
import type { Part } from "../../form/state";
import { errorText } from "../../form/parts";
import { edited, numberAt, type Draft, type Value } from "../../scenario/draft";
import { syntheticTiles, tileFold } from "./tiles-form";

/** The settings from when the chip last carried on, so that a look at the other way loses nothing. */
const setAside = new WeakMap<Form["state"]["typed"], Value>();

export function degradationSection(form: Form): Part {
  const { scenario, typed } = form.state;
  const carriesOn = form.has("degradation");
  if (!carriesOn) form.omit("degradation");
  if (form.has("temperatures") && !carriesOn) return nothing;
  const choose = (): void => {
    if (carriesOn) setAside.set(typed, scenario.degradation ?? {});
    // How many cores a user's own chip needs is theirs to say.
    const fresh = scenario.synthetic ? { required: Math.ceil(0.75 * syntheticTiles(scenario)) } : {};
    form.set({ degradation: carriesOn ? undefined : (setAside.get(typed) ?? fresh) });
  };
  const ways = [
    { value: "dies", label: "It dies" },
    { value: "continues", label: "It carries on" },
  ];
  const choice = switcher("At the first failure", ways, carriesOn ? "continues" : "dies", choose);
  if (!carriesOn) return form.section("When a block fails", choice);
  if (!form.has("degradation.search")) form.omit("degradation.search");
  const tiles = tileFold(form, "degradation.tiles");
  const errors = errorText("degradation", form.errors("degradation"));
  return html`${form.section("When a block fails", choice, errors, form.fields(...form.unplaced("degradation")))}${tiles}`;
}

/** Keeps needed ≤ active ≤ tiles while a slider moves. Named spares give way to the slider's number of them. */
export function keepSparesInStep(scenario: Draft, path: string): Draft {
  const [required, active] = ["required", "active"].map((key) => numberAt(scenario, `degradation.${key}`));
  if (required === undefined || !/^(degradation\.|synthetic\.(rows|cols))/.test(path)) return scenario;
  if (path === "degradation.required")
    return active !== undefined && active < required
      ? edited(scenario, { "degradation.active": required, "degradation.spareTiles": undefined })
      : scenario;
  const most = Math.min(active ?? Infinity, scenario.synthetic ? syntheticTiles(scenario) : Infinity);
  return edited(scenario, {
    "degradation.required": Math.min(required, most),
    "degradation.active": active && most,
    "degradation.spareTiles": undefined,
  });
}
