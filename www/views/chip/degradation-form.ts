// The form's sections for a chip that outlives its first failure.
import { html, nothing, type TemplateResult } from "lit";
import { switcher } from "../../form/choices";
import type { Form, Part } from "../../form/form";
import { errorText } from "../../form/parts";
import { edited, listAt, numberAt, type Draft, type Value } from "../../scenario/draft";

/** Without files to count them in, a synthetic chip's tiles are known from its size. */
export function syntheticTiles(scenario: Draft): number | undefined {
  return scenario.synthetic
    ? (numberAt(scenario, "synthetic.rows") ?? 4) * (numberAt(scenario, "synthetic.cols") ?? 4)
    : undefined;
}

function tileList(form: Form): TemplateResult {
  const path = "degradation.tiles";
  const tiles = listAt(form.state.scenario, path);
  const tile = (_: unknown, index: number): TemplateResult =>
    html`${form.field(`${path}.${index}`)}
      <button
        type="button"
        class="quiet"
        @click=${() => form.set({ [tiles.length > 1 ? `${path}.${index}` : path]: undefined }, { path })}
      >
        Remove this tile
      </button>`;
  const add = (): void => form.set({ [path]: [...tiles, { name: `tile ${tiles.length}` }] });
  return html`<p class="help">${form.control(path)?.field.help}</p>
    ${errorText("degradation-tiles", form.errors(path))}
    <div class="buttons">
      <button type="button" @click=${add}>${tiles.length > 0 ? "Add a tile" : "List them by hand"}</button>
      ${tiles.length > 0 ? html`<button type="button" @click=${() => form.set({ [path]: undefined })}>Drop this list</button>` : nothing}
    </div>
    ${tiles.map(tile)}`;
}

/** The settings from when the chip last carried on, so that a look at the other way loses nothing. */
const setAside = new WeakMap<Form["state"]["typed"], Value>();

export function degradationSection(form: Form): Part {
  const { scenario, typed } = form.state;
  const carriesOn = form.has("degradation");
  if (form.has("temperatures") && !carriesOn) return nothing;
  const choose = (): void => {
    if (carriesOn) setAside.set(typed, scenario.degradation ?? {});
    // How many cores a user's own chip needs is theirs to say.
    const tiles = syntheticTiles(scenario);
    const fresh = tiles ? { required: Math.ceil(0.75 * tiles) } : {};
    form.set({ degradation: carriesOn ? undefined : (setAside.get(typed) ?? fresh) });
  };
  const ways = [
    { value: "dies", label: "It dies" },
    { value: "continues", label: "It carries on" },
  ];
  const choice = switcher("At the first failure", ways, carriesOn ? "continues" : "dies", choose);
  if (!carriesOn) return form.section("When a block fails", choice);
  const keys = [
    "required",
    "active",
    "spareTiles",
    "keepWork",
    ...(form.has("degradation.search") ? ["search"] : []),
  ];
  return html`${form.section("When a block fails", choice, errorText("degradation", form.errors("degradation")), form.fields(...keys.map((key) => `degradation.${key}`)))}
  ${form.fold("List of tiles", () => tileList(form), form.has("degradation.tiles"))}`;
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
