import { html, type TemplateResult } from "lit";
import { OpenScenario } from "../../engine/open-scenario";
import { asError } from "../../engine/types";
import { fileButton } from "../../form/file";
import type { Form } from "../../form/form";
import { listControl } from "../../form/list";
import { around, type Span } from "../../form/slider";
import { edited, listAt, numberAt, type Draft, type Value } from "../../scenario/draft";
import { asScenarioFile, download } from "../../scenario/files";
import { presetNamed } from "../../scenario/presets";

const MONTH = 730;

/** The changes that put a table in place of the mesh. */
export function withTable(agingTable: Value): Draft {
  const mesh = ["rows", "cols", "required", "workload", "thermal", "electromigration"];
  return { agingTable, ...Object.fromEntries(mesh.map((key) => [key, undefined])) };
}

async function exportTable(form: Form): Promise<void> {
  const opened = new OpenScenario(form.state.scenario);
  try {
    download("aging-table.txt", new Blob([await opened.agingTable()], { type: "text/plain" }));
  } catch (thrown) {
    form.state.notify({ text: `No table was written. ${asError(thrown).message}`, bad: true });
  } finally {
    opened.close();
  }
}

function workload(form: Form): TemplateResult {
  const { scenario } = form.state;
  const duration = numberAt(scenario, "workload.0.duration") ?? MONTH;
  const several = listAt(scenario, "workload").length > 1;
  const add = (index: number): Draft =>
    index === 0
      ? { workload: [{ utilization: 0.5 }] }
      : { "workload.0.duration": duration, [`workload.${index}`]: { utilization: 0.2, duration } };
  return form.section(
    "Workload",
    listControl(form, "workload", { columns: several ? ["utilization", "duration"] : ["utilization"], add }),
  );
}

function meshForm(form: Form): TemplateResult {
  const load = ([file]: File[]): void => {
    if (file) void asScenarioFile(file).then((table) => form.set(withTable(table)));
  };
  const tables = html`<p class="help">
      Drop CALIPER's input file anywhere on the calculator, to use it in place of the mesh.
    </p>
    <div class="buttons">
      ${fileButton("Open a table", load)}<button type="button" @click=${() => void exportTable(form)}>
        Export this mesh
      </button>
    </div>`;
  return html`${form.section("Mesh", form.fields("rows", "cols", "required"))} ${workload(form)}
  ${form.section("Ageing", form.fields("shape", "baselines"))}
  ${form.fold("Heat", () => form.field("thermal"), form.has("thermal"))}
  ${form.fold("Electromigration", () => form.field("electromigration"), form.has("electromigration"))}
  ${form.fold("CALIPER files", () => tables)}`;
}

export function multicoreForm(form: Form): TemplateResult {
  if (!form.has("agingTable")) return meshForm(form);
  const { rows, cols, required, workload: phases } = presetNamed("multicore") ?? {};
  const toMesh = (): void =>
    form.set({ agingTable: undefined, period: undefined, rows, cols, required, workload: phases });
  return html`${form.section("CALIPER file", form.fields("agingTable", "period", "required"), html`<button type="button" class="add" @click=${toMesh}>Use a mesh instead</button>`)}
  ${form.section("Ageing", form.fields("shape", "baselines"))}`;
}

export const meshCores = (scenario: Draft): number =>
  (numberAt(scenario, "rows") ?? 0) * (numberAt(scenario, "cols") ?? 0);

export function multicoreSpans(scenario: Draft): Record<string, Span | undefined> {
  const longest = Math.max(numberAt(scenario, "rows") ?? 0, numberAt(scenario, "cols") ?? 0);
  const side: Span = { from: 1, to: longest > 16 ? 128 : longest > 6 ? 32 : 8, step: 1 };
  const phases = listAt(scenario, "workload").slice(0, 50);
  return {
    rows: side,
    cols: side,
    required: scenario.agingTable
      ? undefined
      : { from: 1, to: Math.max(meshCores(scenario), 2), step: 1, unset: 1 },
    shape: { from: 0.5, to: 8, step: 0.1 },
    period: around(8760, 30),
    "thermal.ambientK": { from: 270, to: 360, step: 1 },
    "thermal.selfHeatingK": { from: 0, to: 100, step: 1 },
    "thermal.neighbourHeatingK": { from: 0, to: 20, step: 0.5 },
    "electromigration.activationEnergyEv": { from: 0.3, to: 1, step: 0.01 },
    ...Object.fromEntries(
      phases.map((_, index) => [`workload.${index}.utilization`, { from: 0, to: 1, step: 0.01 }]),
    ),
  };
}

/** A mesh that is slid smaller takes the number of cores needed down with it. */
export function keepRequired(scenario: Draft): Draft {
  const cores = meshCores(scenario);
  return cores > 0 && (numberAt(scenario, "required") ?? 0) > cores
    ? edited(scenario, { required: cores })
    : scenario;
}
