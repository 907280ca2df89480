// Fields of a mission profile: its duration in the form, and its modes as a table.
import { html, nothing, type TemplateResult } from "lit";
import { segmentedControl } from "../../form/choices";
import type { Form } from "../../form/form";
import { listControl } from "../../form/list";
import { withTableImport } from "../../form/table-import";
import type { Draft } from "../../scenario/draft";
import { importMission } from "./import";
import { anyHas, modesOf, withDurationsIn } from "./time";

const DURATION_UNITS = [
  { value: "hours", label: "Hours" },
  { value: "percent", label: "Percent" },
];

export function missionDurationFields(form: Form): TemplateResult {
  return html`${form.field("mission.years")}${form.relevantFields(["mission.hours"])}`;
}

/** Renders the table of modes. `temperature` is the temperature column's key, and `omit` lists columns to hide. */
export function missionTable(form: Form, temperature: "ambient" | "kelvin", omit: string[]): TemplateResult {
  const { scenario } = form.state;
  const modes = modesOf(scenario);
  const unit = anyHas(modes, "percent") ? "percent" : "hours";
  const unused = ["hours", "percent"].filter((key) => key !== unit && !anyHas(modes, key));
  const add = (index: number): Draft => ({
    [`mission.modes.${index}`]: Object.fromEntries(
      [
        [unit, 0],
        [temperature, modes.at(-1)?.[temperature]],
      ].filter(([, value]) => value !== undefined),
    ) as Draft,
  });
  const choose = (chosen: string): void =>
    form.set(withDurationsIn(scenario, chosen as typeof unit), { path: "mission.modes" });
  const example = `Mode, Hours, ${temperature === "ambient" ? "Ambient (°C), Power factor" : "Tj (°C)"}`;
  const table = listControl(form, "mission.modes", { add, omit: [...unused, ...omit], explain: true });
  return html`<h2>Mission</h2>
    <div class="controls">
      ${modes.length > 0 ? segmentedControl("Time in", DURATION_UNITS, unit, choose) : nothing}
    </div>
    ${withTableImport(form, { name: "the mission", path: "mission.modes", example, read: importMission }, table)}`;
}
