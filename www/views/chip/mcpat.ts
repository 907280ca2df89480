// Form fields for a McPAT report.
import { html } from "lit";
import { hotspotFiles } from "../../engine/open-scenario";
import { asError } from "../../engine/types";
import type { Form } from "../../form/form";
import type { Renderable } from "../../form/state";
import { asScenario } from "../../scenario/draft";
import { download } from "../../scenario/files";

export const PLACEMENT_NOTE =
  "The areas and the power are McPAT's. The report has no positions, so the placement is Corelife's.";

async function save(form: Form, file: "floorplan" | "power", name: string): Promise<void> {
  const { mcpat, powerGating, edits } = form.state.scenario;
  try {
    const files = await hotspotFiles(asScenario({ version: 1, model: "chip", mcpat, powerGating, edits }));
    download(name, new Blob([files[file]], { type: "text/plain" }));
    // The page already shows the scenario's own notices.
    const changes = files.notices.filter(({ code }) => code === "exportLimit");
    if (changes.length > 0) form.state.notify({ text: changes.map(({ message }) => message).join(" ") });
  } catch (thrown) {
    form.state.notify({ text: `No file was written. ${asError(thrown).message}`, isError: true });
  }
}

export function mcpatFields(form: Form): Renderable {
  if (!form.has("mcpat"))
    return html`${form.omit("mcpat")}${form.fieldsIf(form.has("powerGating"), "powerGating")}`;
  return html`${form.field("mcpat", { removable: true })}
    <div class="buttons">
      <button type="button" @click=${() => void save(form, "floorplan", "chip.flp")}>Save as .flp</button>
      <button type="button" @click=${() => void save(form, "power", "chip.ptrace")}>Save as .ptrace</button>
    </div>
    ${form.field("powerGating")}`;
}
