import { modelFields, type Field } from "#wasm";
import { html, LitElement, nothing, unsafeCSS, type PropertyValues, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { guard } from "lit/directives/guard.js";
import { keyed } from "lit/directives/keyed.js";
import { loadEngine } from "../engine/load";
import { workerNotice } from "../engine/pool";
import { asError, type Report } from "../engine/types";
import { Form, type Edit, type Notice, type Part } from "../form/form";
import { edited, isDraft, type Draft } from "../scenario/draft";
import { parseScenario } from "../scenario/files";
import { DEFAULT_PRESET, presetNamed, presetNames } from "../scenario/presets";
import { viewOf } from "../views/registry";
import type { CardContext, Result, View } from "../views/view";
import { headline, particulars } from "./answer";
import { Computation } from "./computation";
import { receiveFiles } from "./dropped";
import { Editor } from "./editor";
import "./json-editor";
import { problemList } from "./problem-list";
import baseStyles from "./styles/base.css";
import formStyles from "./styles/form.css";
import resultStyles from "./styles/results.css";
import { Theme } from "./theme";
import { noticeBar, toolbar, type Actions } from "./toolbar";

const names = (list: string | null): string[] | undefined =>
  list?.split(/[\s,]+/).filter((name) => name !== "");

/** `<corelife-calculator>`. docs/embedding.md describes its attributes and events. */
export class Calculator extends LitElement {
  static override styles = [baseStyles, formStyles, resultStyles].map(unsafeCSS);

  /** The scenario to start from: JSON, or as a property also an object. */
  @property() scenario: string | Draft | null = null;
  @property() preset: string | null = null;
  @property() controls: string | null = null;
  @property() plots: string | null = null;

  @state() private editor: Editor | undefined;
  @state() private pinned: Result | undefined;
  @state() private notice: Notice | undefined;
  /** Why the calculator cannot work at all. */
  @state() private fatal = "";
  @state() private brokenJson: string | undefined;
  @state() private dropping = false;
  private models: Record<string, Field[]> | undefined;
  private readonly spareSeed = Math.floor(Math.random() * 1e6);
  private readonly theme = new Theme(this);
  private readonly computation = new Computation(this, (report) => this.emit("result", report));

  constructor() {
    super();
    // The fields' own events must not pass for the calculator's, and documentation sites take keys for themselves.
    for (const type of ["change", "input", "keydown", "keypress", "keyup"])
      this.addEventListener(type, (event) => {
        if (!(event instanceof CustomEvent)) event.stopPropagation();
      });
  }

  /** The final report of the scenario now shown, once there is one. */
  get report(): Report | undefined {
    return this.computation.status === "done" ? this.computation.result?.report : undefined;
  }

  private emit(type: "result" | "change", detail: Report | Draft): void {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has("scenario") || changed.has("preset")) void this.loadAttributes();
  }

  private async loadAttributes(): Promise<void> {
    try {
      await loadEngine();
      this.models ??= modelFields();
      const { scenario, preset } = this;
      const given =
        typeof scenario === "string"
          ? parseScenario(scenario)
          : (scenario ?? presetNamed(preset ?? DEFAULT_PRESET));
      if (!isDraft(given))
        throw new Error(`There is no preset “${preset ?? ""}”. The presets are ${presetNames().join(", ")}.`);
      this.fatal = "";
      this.load(given);
    } catch (thrown) {
      this.fatal = asError(thrown).message;
      this.computation.refuse();
    }
  }

  private load(scenario: Draft): Editor {
    if (scenario.model !== this.editor?.scenario.model) this.pinned = undefined;
    [this.editor, this.notice, this.brokenJson] = [
      new Editor(scenario, this.spareSeed),
      undefined,
      undefined,
    ];
    this.computation.start(this.editor.seeded);
    return this.editor;
  }

  private readonly onEdit = (edit: Edit): void => {
    const { editor } = this;
    if (!editor) return;
    editor.apply(edit);
    if (editor.hasFault) this.computation.refuse();
    else this.computation.start(editor.seeded);
    if (!edit.typed?.fault) this.emit("change", editor.seeded);
    this.requestUpdate();
  };

  private readonly apply = (changes: Draft): void => {
    this.onEdit({
      scenario: edited(this.editor?.scenario ?? {}, changes),
      path: Object.keys(changes)[0] ?? "",
    });
  };

  private readonly actions: Actions = {
    load: (scenario) => this.emit("change", this.load(scenario).seeded),
    open: (files) => void this.open(files),
    notify: (notice) => (this.notice = notice),
    togglePin: () => (this.pinned = this.pinned ? undefined : this.computation.result),
  };

  private open(files: File[]): Promise<void> {
    const { load, notify } = this.actions;
    return receiveFiles(files, {
      current: () => this.editor?.scenario ?? {},
      load,
      notify,
      mend: (text) => (this.brokenJson = text),
    });
  }

  private readonly onDrag = (event: DragEvent): void => {
    if (this.controls !== null || !event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    this.dropping = event.type === "dragover";
    if (event.type === "drop") void this.open([...event.dataTransfer.files]);
  };

  private renderInputs(form: Form, view: View | undefined, editor: Editor): Part {
    const chosen = names(this.controls);
    if (chosen) {
      const unknown = chosen.filter((path) => path !== "none" && !form.control(path));
      return html`${form.fields(...chosen)}${unknown.map((path) => html`<p class="error">The controls attribute names “${path}”, which is no field of this scenario.</p>`)}`;
    }
    return html`${
        view
          ? html`${view.form(form)}
            ${form.fold("Reliability at given times", () => form.field("times"), form.has("times"))}
            ${form.fold("Solver", () => form.field("solver"))}
            ${form.fold("Title and notes", () => form.fields("title", "description"))}`
          : nothing
      }
      <corelife-json-editor
        .scenario=${editor.scenario}
        .broken=${this.brokenJson}
        .load=${this.actions.load}
      ></corelife-json-editor>`;
  }

  private renderCards(view: View, context: CardContext): TemplateResult {
    const chosen = names(this.plots)?.filter((name) => name !== "none") ?? view.cards.map(({ name }) => name);
    const card = (name: string): Part => {
      const found = view.cards.find((candidate) => candidate.name === name);
      if (!found)
        return html`<p class="error">
          The plots attribute names “${name}”. This model's are
          ${view.cards.map((known) => known.name).join(", ")}.
        </p>`;
      const contents = found.render(context);
      return contents === nothing
        ? nothing
        : html`<div class=${found.wide || chosen.length === 1 ? "wide" : ""} data-plot=${name}>
            ${contents}
          </div>`;
    };
    return html`${chosen.map(card)}`;
  }

  private renderCalculator(editor: Editor): TemplateResult {
    const { computation, pinned, apply } = this;
    const { scenario, typed } = editor;
    const [view, fields] = [
      viewOf(scenario.model),
      (typeof scenario.model === "string" && this.models?.[scenario.model]) || [],
    ];
    const spans = view?.spans(editor.anchor) ?? {};
    const timeUnit = view?.timeUnit(scenario) ?? "";
    const form = new Form({
      scenario,
      fields,
      problems: computation.problems,
      typed,
      spans,
      starters: view?.starters ?? {},
      timeUnit,
      onEdit: this.onEdit,
      notify: this.actions.notify,
      open: this.actions.open,
    });
    const inputs = this.renderInputs(form, view, editor);
    const wideInputs = this.controls === null ? view?.editor?.(form) : undefined;
    const result = computation.result?.report.model === scenario.model ? computation.result : undefined;
    const { settled, stale } = computation;
    const { dark } = this.theme;
    const warning = computation.status === "failed" ? computation.failure : workerNotice();
    return html`${this.controls === null ? toolbar(editor, pinned !== undefined, result !== undefined && !stale, this.actions) : nothing}
      ${noticeBar(this.notice, () => (this.notice = undefined))}
      ${problemList(form.otherProblems, scenario, apply)}
      ${warning ? html`<p class="notice bad" role="alert">${warning}</p>` : nothing}
      <div class="layout">
        ${headline(computation, view, result)}
        <div class="inputs">${keyed(scenario.model, inputs)}</div>
        <div class="particulars ${stale ? "stale" : ""}">
          ${view && result ? particulars(view, result, pinned, fields) : nothing}
        </div>
        ${wideInputs ? html`<section class="editor card">${wideInputs}</section>` : nothing}
        <div class="cards ${stale ? "stale" : ""}">
          ${guard([result, pinned, settled, dark, this.plots], () =>
            view && result
              ? keyed(
                  view,
                  this.renderCards(view, { ...result, settled, pinned, fields, spans, dark, apply }),
                )
              : nothing,
          )}
        </div>
      </div>`;
  }

  protected override render(): TemplateResult {
    return html`<div
      class="calculator ${this.theme.dark ? "dark" : ""} ${this.dropping ? "dropping" : ""}"
      @dragover=${this.onDrag}
      @dragleave=${this.onDrag}
      @drop=${this.onDrag}
      data-status=${this.fatal ? "failed" : this.computation.status}
    >
      ${this.fatal ? html`<p class="notice bad" role="alert">${this.fatal}</p>` : this.editor ? this.renderCalculator(this.editor) : html`<p class="loading">Loading Corelife…</p>`}
    </div>`;
  }
}
