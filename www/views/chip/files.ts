// The form section for the chip's source: a synthetic chip, or the user's files.
import { html, type TemplateResult } from "lit";
import { segmentedControl } from "../../form/choices";
import { fileButton } from "../../form/file";
import type { Form } from "../../form/form";
import type { Renderable } from "../../form/state";
import { inputOf } from "../../form/parts";
import type { Draft } from "../../scenario/draft";
import { dieFields, isTransient } from "./heat-form";

const FILE_FIELDS = [
  "floorplan",
  "layers",
  "floorplans",
  "materials",
  "power",
  "temperatures",
  "temperatureUnit",
  "sampleSeconds",
  "passive",
  "mcpat",
  "powerGating",
];

function pasteBox(form: Form): TemplateResult {
  const onPaste = (event: ClipboardEvent): void => {
    event.preventDefault();
    form.state.open([new File([event.clipboardData?.getData("text/plain") ?? ""], "Pasted cells")]);
  };
  const onChange = (event: Event): void => form.state.open([new File([inputOf(event).value], "Typed cells")]);
  return html`<textarea
    rows="2"
    aria-label="Paste cells"
    placeholder="Or paste cells here, or a line such as: alu 2.5"
    @paste=${onPaste}
    @change=${onChange}
  ></textarea>`;
}

function userFileFields(form: Form): TemplateResult {
  const file = (path: string, shown: boolean): Renderable =>
    shown ? form.field(path, { removable: true }) : form.omit(path);
  const [measured, isImported] = [form.has("temperatures"), form.has("mcpat")];
  return html`<p class="help">
      Drop McPAT's report anywhere here, or your HotSpot files all at once: floorplan or layers, power or
      temperatures, and configuration. They never leave your browser.
    </p>
    <div class="buttons">${fileButton("Choose files", form.state.open)}</div>
    ${pasteBox(form)} ${dieFields(form)} ${file("power", (!measured && !isImported) || form.has("power"))}
    ${file("temperatures", measured || (!form.has("power") && !isImported))}
    ${form.relevantFields(["temperatureUnit"], measured)} ${file("package.file", form.has("package.file"))}
    ${form.fields("passive")}
    ${form.fieldsIf(form.isRelevant("sampleSeconds") && !isTransient(form), "sampleSeconds")}`;
}

/** Each form's values for the source that is not selected (synthetic or files), restored on switching back. */
const savedSource = new WeakMap<Form["state"]["typed"], Draft>();

/** Renders the Chip section. `shown` lists the synthetic chip's fields to show here rather than in a fold. */
export function chipSection(form: Form, shown: string[]): TemplateResult {
  const { scenario, typed } = form.state;
  const choose = (source: string): void => {
    const keys = ["synthetic", ...FILE_FIELDS, "degradation", "edits"];
    const restored: Draft = savedSource.get(typed) ?? (source === "synthetic" ? { synthetic: {} } : {});
    savedSource.set(typed, Object.fromEntries(keys.map((key) => [key, scenario[key]])));
    form.set(Object.fromEntries(keys.map((key) => [key, restored[key]])));
  };
  const choices = [
    { value: "synthetic", label: "Synthetic" },
    { value: "files", label: "Your files" },
  ];
  const synthetic = form.has("synthetic") && !["floorplan", "layers", "mcpat"].some((key) => form.has(key));
  form.omit(...(synthetic ? FILE_FIELDS : ["synthetic"]));
  const contents = synthetic
    ? form.fields(
        ...shown.map((key) => `synthetic.${key}`),
        ...["passive", "materials"].filter((key) => form.has(key)),
      )
    : userFileFields(form);
  return form.section(
    "Chip",
    segmentedControl("Where the chip comes from", choices, synthetic ? "synthetic" : "files", choose),
    contents,
  );
}
