// Fields of a mission profile: its duration in the form, and its modes as a table.
import { html, nothing, type TemplateResult } from "lit";
import { switcher } from "../../form/choices";
import type { Form } from "../../form/form";
import { listControl } from "../../form/list";
import { importable } from "../../form/table-import";
import type { Draft } from "../../scenario/draft";
import { importMission } from "./import";
import { anyHas, modesOf, withTimesIn } from "./time";

const WAYS = [
  { value: "hours", label: "Hours" },
  { value: "percent", label: "Percent" },
];

export function missionLength(form: Form): TemplateResult {
  const needsHours = form.has("mission.hours") || anyHas(modesOf(form.state.scenario), "percent");
  return html`${form.field("mission.years")}${form.fieldsIf(needsHours, "mission.hours")}`;
}

/** Renders the table of modes. `temperature` is the temperature column's key, and `omit` lists columns to hide. */
export function missionTable(form: Form, temperature: "ambient" | "kelvin", omit: string[]): TemplateResult {
  const { scenario } = form.state;
  const modes = modesOf(scenario);
  const way = anyHas(modes, "percent") ? "percent" : "hours";
  const unused = ["hours", "percent"].filter((key) => key !== way && !anyHas(modes, key));
  const add = (index: number): Draft => ({
    [`mission.modes.${index}`]: Object.fromEntries(
      [
        [way, 0],
        [temperature, modes.at(-1)?.[temperature]],
      ].filter(([, value]) => value !== undefined),
    ) as Draft,
  });
  const choose = (chosen: string): void =>
    form.set(withTimesIn(scenario, chosen as typeof way), { path: "mission.modes" });
  const example = `Mode, Hours, ${temperature === "ambient" ? "Ambient (°C), Power factor" : "Tj (°C)"}`;
  const table = listControl(form, "mission.modes", { add, omit: [...unused, ...omit], explain: true });
  return html`<h2>Mission</h2>
    <div class="controls">${modes.length > 0 ? switcher("Time in", WAYS, way, choose) : nothing}</div>
    ${importable(form, { name: "the mission", path: "mission.modes", example, read: importMission }, table)}`;
}
