import { html, type TemplateResult } from "lit";
import { OpenScenario } from "../../engine/open-scenario";
import { asError } from "../../engine/types";
import { fileButton } from "../../form/file";
import type { Form } from "../../form/form";
import { listControl } from "../../form/list";
import type { SliderRange } from "../../form/slider";
import { withChanges, listAt, numberAt, type Draft } from "../../scenario/draft";
import { rangeAt } from "../../scenario/fields";
import { download } from "../../scenario/files";
import { presetNamed } from "../../scenario/presets";

const HOURS_PER_MONTH = 730;
/** The mesh fields, which an ageing table replaces. */
const MESH_FIELDS = ["rows", "cols", "workload", "thermal", "electromigration"];

async function exportTable(form: Form): Promise<void> {
  const opened = new OpenScenario(form.state.scenario);
  try {
    download("aging-table.txt", new Blob([await opened.agingTable()], { type: "text/plain" }));
    const notices = await opened.agingTableNotices();
    if (notices.length > 0) form.state.notify({ text: notices.map(({ message }) => message).join("\n") });
  } catch (thrown) {
    form.state.notify({ text: `No table was written. ${asError(thrown).message}`, isError: true });
  } finally {
    opened.close();
  }
}

function workload(form: Form): TemplateResult {
  const { scenario } = form.state;
  const duration = numberAt(scenario, "workload.0.duration") ?? HOURS_PER_MONTH;
  const several = listAt(scenario, "workload").length > 1;
  const add = (index: number): Draft =>
    index === 0
      ? { workload: [{ utilization: 0.5 }] }
      : { "workload.0.duration": duration, [`workload.${index}`]: { utilization: 0.2, duration } };
  return form.section("Workload", listControl(form, "workload", { omit: several ? [] : ["duration"], add }));
}

function meshForm(form: Form): TemplateResult {
  const tables = html`<p class="help">
      Drop CALIPER's input file anywhere on the calculator, to use it in place of the mesh.
    </p>
    <div class="buttons">
      ${fileButton("Open a table", form.state.open)}<button
        type="button"
        @click=${() => void exportTable(form)}
      >
        Export this mesh
      </button>
    </div>`;
  return html`${form.section("Mesh", form.fields("rows", "cols", "required"))} ${workload(form)}
  ${form.section("Ageing", form.fields("shape", "baselines"))}
  ${form.collapsible("Heat", () => form.field("thermal"), form.has("thermal"))}
  ${form.collapsible("Electromigration", () => form.field("electromigration"), form.has("electromigration"))}
  ${form.collapsible("CALIPER files", () => tables)}${form.omit("agingTable", "period")}`;
}

export function multicoreForm(form: Form): TemplateResult {
  if (!form.has("agingTable")) return meshForm(form);
  const { rows, cols, required, workload: phases } = presetNamed("multicore") ?? {};
  const toMesh = (): void =>
    form.set({ agingTable: undefined, period: undefined, rows, cols, required, workload: phases });
  return html`${form.section("CALIPER file", form.fields("agingTable", "period", "required"), html`<button type="button" class="add" @click=${toMesh}>Use a mesh instead</button>`)}
  ${form.section("Ageing", form.fields("shape", "baselines"))}${form.omit(...MESH_FIELDS)}`;
}

export const meshCores = (scenario: Draft): number =>
  (numberAt(scenario, "rows") ?? 0) * (numberAt(scenario, "cols") ?? 0);

export function multicoreSpans(scenario: Draft): Record<string, SliderRange | undefined> {
  const longest = Math.max(numberAt(scenario, "rows") ?? 0, numberAt(scenario, "cols") ?? 0);
  const side: SliderRange = {
    from: 1,
    to: longest > 16 ? rangeAt(scenario, "rows").max : longest > 6 ? 32 : 8,
    step: 1,
  };
  return {
    rows: side,
    cols: side,
    required: scenario.agingTable
      ? undefined
      : { from: 1, to: Math.max(meshCores(scenario), 2), step: 1, effectiveDefault: 1 },
  };
}

/** Clamps the number of required cores to the mesh size when a slider shrinks the mesh. */
export function clampRequired(scenario: Draft): Draft {
  const cores = meshCores(scenario);
  return cores > 0 && (numberAt(scenario, "required") ?? 0) > cores
    ? withChanges(scenario, { required: cores })
    : scenario;
}
