// The chip model's mission profile: its form section and its table of modes.
import { html, nothing, type TemplateResult } from "lit";
import type { Form } from "../../form/form";
import type { Renderable } from "../../form/state";
import { withChanges, listAt, valueAt, type Draft, type Value } from "../../scenario/draft";
import { numberOrDefault, valueOrDefault } from "../../scenario/fields";
import { presetNamed } from "../../scenario/presets";
import { missionDurationFields, missionTable } from "../mission/editor";
import { anyHas, modesOf } from "../mission/time";

const MISSION_PRESETS = {
  "chip-automotive": "Automotive",
  "chip-data-centre": "Data centre",
  "chip-phone": "Phone",
};
const MAX_MODES_WITH_FILES = 40;

function hasMechanism(scenario: Draft, name: string): boolean {
  const mechanisms = valueOrDefault(scenario, "mechanisms");
  return Array.isArray(mechanisms) && mechanisms.includes(name);
}

/** Returns a preset's mission without the columns that do not apply to this chip. Its voltages assume a 1 V part. */
function presetMission(preset: string, scenario: Draft): Value | undefined {
  const source = presetNamed(preset) ?? {};
  const takesVolts = hasMechanism(scenario, "tddb") && numberOrDefault(scenario, "calibration.volts") === 1;
  const unused = [...(takesVolts ? [] : ["volts"]), ...(hasMechanism(scenario, "fatigue") ? [] : ["starts"])];
  const paths = listAt(source, "mission.modes").flatMap((_, index) =>
    unused.map((key) => `mission.modes.${index}.${key}`),
  );
  return withChanges(source, Object.fromEntries(paths.map((path) => [path, undefined]))).mission;
}

export function missionSection(form: Form): TemplateResult {
  const { scenario } = form.state;
  const button = (label: string, mission: () => Value | undefined): TemplateResult =>
    html`<button type="button" @click=${() => form.set({ mission: mission() })}>${label}</button>`;
  if (form.has("mission"))
    return form.section(
      "Mission",
      missionDurationFields(form),
      html`<div class="buttons">${button("Remove the mission", () => undefined)}</div>`,
    );
  // The presets vary the ambient temperature, which cannot be applied to temperatures read from a file.
  const presets = form.has("temperatures") ? [] : Object.entries(MISSION_PRESETS);
  return form.section(
    "Mission",
    form.omit("mission"),
    html`<p class="note">
        Now the chip always runs as given. A mission has several modes, and time off.
        ${presets.length > 0 ? "Start from an illustrative one, or from your own." : nothing}
      </p>
      <div class="buttons">
        ${presets.map(([preset, label]) => button(label, () => presetMission(preset, scenario)))}
        ${button("Your own", () => ({ modes: [{ hours: 8760 }] }))}
      </div>`,
  );
}

function modeFileFields(form: Form, modes: Draft[]): TemplateResult {
  const modeFields = ({ name }: Draft, index: number): Renderable[] =>
    ["power", "temperatures"].map((key) =>
      form.field(`mission.modes.${index}.${key}`, {
        label: `${typeof name === "string" && name ? name : `Mode ${index + 1}`}: ${key}`,
        help: "",
        removable: true,
      }),
    );
  return form.collapsible(
    "A mode's own power or temperatures",
    () => html`${modes.slice(0, MAX_MODES_WITH_FILES).map(modeFields)}`,
    anyHas(modes, "power") || anyHas(modes, "temperatures"),
  );
}

export function missionEditor(form: Form): Renderable {
  if (valueAt(form.state.scenario, "mission") === undefined) return nothing;
  const modes = modesOf(form.state.scenario);
  const countsStarts = form.isRelevant("mission.modes.0.starts") || anyHas(modes, "starts");
  const table = missionTable(form, "ambient", ["power", "temperatures", ...(countsStarts ? [] : ["starts"])]);
  return html`${table}${modeFileFields(form, modes)}`;
}
