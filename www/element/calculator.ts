import type { Notice } from "#wasm";
import { html, LitElement, nothing, unsafeCSS, type PropertyValues, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { guard } from "lit/directives/guard.js";
import { keyed } from "lit/directives/keyed.js";
import { loadEngine } from "../engine/load";
import { workerWarning } from "../engine/pool";
import { asError, type ModelName, type Report } from "../engine/types";
import { Form } from "../form/form";
import type { Edit, Message, Part } from "../form/state";
import { edited, isDraft, type Draft } from "../scenario/draft";
import { standaloneLabel } from "../scenario/fields";
import { parseScenario } from "../scenario/files";
import { presetNamed, presetNames } from "../scenario/presets";
import { DEFAULT_PRESET } from "../views/tabs";
import { viewOf } from "../views/registry";
import type { CardContext, Result, View } from "../views/view";
import { headline, particulars } from "./answer";
import { namesIn, widgetSize } from "./attributes";
import { cards, methodPanel } from "./cards";
import { Computation } from "./computation";
import { receiveFiles } from "./dropped";
import { Editor } from "./editor";
import "./embed-dialog";
import type { Offer } from "./embed-dialog";
import { chosenFields, spansWith, wholeForm } from "./inputs";
import "./json-editor";
import { noticeLine } from "./notices";
import { problemList } from "./problem-list";
import baseStyles from "./styles/base.css";
import formStyles from "./styles/form.css";
import resultStyles from "./styles/results.css";
import tornadoStyles from "./styles/tornado.css";
import verdictStyles from "./styles/verdict.css";
import widgetStyles from "./styles/widget.css";
import { Theme } from "./theme";
import { messageBar, toolbar, widgetButtons, type Actions } from "./toolbar";

/** `<corelife-calculator>`. docs/embedding.md describes its attributes and events. */
export class Calculator extends LitElement {
  static override styles = [
    baseStyles,
    formStyles,
    verdictStyles,
    resultStyles,
    tornadoStyles,
    widgetStyles,
  ].map(unsafeCSS);

  /** The scenario to start from: JSON, or as a property also an object. */
  @property() scenario: string | Draft | null = null;
  @property() preset: string | null = null;
  @property() controls: string | null = null;
  @property() plots: string | null = null;
  /** Whether it is the whole page: it then starts at once, and is as tall as its contents. */
  @property({ type: Boolean }) page = false;

  @state() private seen = false;
  @state() private editor: Editor | undefined;
  @state() private pinned: Result | undefined;
  @state() private message: Message | undefined;
  /** Why the calculator cannot work at all. */
  @state() private fatal = "";
  @state() private brokenJson: string | undefined;
  @state() private dropping = false;
  @state() private offer: Offer | undefined;
  /** The notices from when a slider was taken hold of. One that came or went would move it from under the hand. */
  @state() private heldNotices: Notice[] | undefined;
  /** The scenario that was last shown of each other model. */
  private readonly setAside = new Map<unknown, Draft>();
  private readonly spareSeed = Math.floor(Math.random() * 1e6);
  private readonly theme = new Theme(this);
  private readonly computation = new Computation(this, (report) => this.emit("result", report));
  private readonly sight = new IntersectionObserver(
    (entries) => (this.seen ||= entries.some((entry) => entry.isIntersecting)),
    { rootMargin: "200px" },
  );

  constructor() {
    super();
    // The fields' own events must not pass for the calculator's, and documentation sites take keys for themselves.
    const contain = (event: Event): void => {
      if (!(event instanceof CustomEvent)) event.stopPropagation();
    };
    for (const type of ["change", "input", "keydown", "keypress", "keyup"])
      this.addEventListener(type, contain);
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.sight.observe(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.sight.disconnect();
  }

  /** The final report of the scenario now shown, once there is one. */
  get report(): Report | undefined {
    return this.computation.status === "done" ? this.computation.result?.report : undefined;
  }

  private emit(type: "result" | "change", detail: Report | Draft): void {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }

  protected override willUpdate(changed: PropertyValues): void {
    this.seen ||= this.page;
    if (this.seen && ["seen", "scenario", "preset"].some((name) => changed.has(name)))
      void this.loadAttributes();
  }

  private async loadAttributes(): Promise<void> {
    try {
      await loadEngine();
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
    if (this.editor) this.setAside.set(this.editor.scenario.model, this.editor.scenario);
    [this.editor, this.message] = [new Editor(scenario, this.spareSeed), undefined];
    this.brokenJson = undefined;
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

  private readonly apply: CardContext["apply"] = (given) => {
    const latest = this.editor?.scenario ?? {};
    const changes = typeof given === "function" ? given(latest) : given;
    this.onEdit({ scenario: edited(latest, changes), path: Object.keys(changes)[0] ?? "" });
  };

  private readonly latestOf = (model: ModelName): Draft => {
    const current = this.editor?.scenario;
    return (current?.model === model ? current : (this.setAside.get(model) ?? presetNamed(model))) ?? {};
  };

  private readonly handOver: CardContext["handOver"] = (model, changes) => {
    const latest = this.latestOf(model);
    this.actions.load(edited(latest, { ...changes(latest), title: undefined, description: undefined }));
    this.scrollIntoView({ block: "start" });
  };

  private readonly actions: Actions = {
    load: (scenario) => this.emit("change", this.load(scenario).seeded),
    open: (files) =>
      void receiveFiles(files, {
        ...this.actions,
        current: () => this.editor?.scenario ?? {},
        latestOf: this.latestOf,
        report: () => this.computation.result?.report,
        apply: this.apply,
        mend: (text) => (this.brokenJson = text),
      }),
    notify: (message) => (this.message = message),
    togglePin: () => (this.pinned = this.pinned ? undefined : this.computation.result),
  };

  private readonly onDrag = (event: DragEvent): void => {
    if (this.controls !== null || !event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    this.dropping = event.type === "dragover";
    if (event.type === "drop") this.actions.open([...event.dataTransfer.files]);
  };

  private readonly onPointerDown = ({ target }: PointerEvent): void => {
    if (!(target instanceof HTMLInputElement && target.type === "range")) return;
    this.heldNotices = this.computation.result?.report.notices;
    const held = new AbortController();
    const release = (): void => {
      held.abort();
      this.heldNotices = undefined;
    };
    for (const type of ["pointerup", "pointercancel"])
      addEventListener(type, release, { signal: held.signal });
  };

  /** An author may embed whichever sliders, menus and plots the page now has. */
  private offerEmbedding({ seeded }: Editor): void {
    const all = (selector: string): HTMLElement[] => [
      ...this.renderRoot.querySelectorAll<HTMLElement>(selector),
    ];
    const paths = all(":is(.inputs, .editor) :is([id].number, select[id], [id][type=checkbox])").filter(
      (input) => !input.closest("details:not([open])"),
    );
    const controls = paths
      .map(({ id }) => id.replaceAll("-", "."))
      .map((value) => ({ value, label: standaloneLabel(seeded, value) ?? value }));
    const plots = all("[data-plot]").map((card) => ({
      value: card.dataset.plot ?? "",
      label: card.querySelector("h2")?.textContent ?? "",
    }));
    this.offer = { scenario: seeded, controls, plots };
  }

  private makeForm(
    { scenario, anchor, typed }: Editor,
    view: View | undefined,
    result: Result | undefined,
  ): Form {
    // A small widget lists its notices once, and has no room for more.
    const isCurrent = this.controls === null && this.computation.status !== "refused";
    const notices = isCurrent ? (this.heldNotices ?? result?.report.notices ?? []) : [];
    const spans = spansWith(namesIn(this.controls) ?? [], view, anchor);
    const [starters, timeUnit] = [view?.starters ?? {}, view?.timeUnit(scenario) ?? ""];
    return new Form({
      ...this.actions,
      scenario,
      notices,
      report: result?.report,
      problems: this.computation.problems,
      typed,
      spans,
      starters,
      timeUnit,
      onEdit: this.onEdit,
    });
  }

  private renderCards(form: Form, view: View | undefined, result: Result | undefined): TemplateResult {
    const { pinned, apply, handOver, plots } = this;
    const [{ spans }, { settled, stale }, { dark }] = [form.state, this.computation, this.theme];
    const render = (): unknown =>
      view && result
        ? keyed(
            view,
            cards(view, { ...result, settled, pinned, spans, dark, apply, handOver }, namesIn(plots)),
          )
        : nothing;
    return html`<div class="cards ${stale ? "stale" : ""}">
      ${guard([result, pinned, settled, dark, plots], render)}
    </div>`;
  }

  /** Call it after the form's fields, so that it knows which problems they have shown. */
  private renderAlerts(form: Form): TemplateResult {
    const warning = this.computation.status === "failed" ? this.computation.failure : workerWarning();
    return html`${messageBar(this.message, () => (this.message = undefined))}
    ${problemList(form.otherProblems, form.state.scenario, this.apply)}
    ${warning ? html`<p class="notice bad" role="alert">${warning}</p>` : nothing}`;
  }

  private renderWidget(
    editor: Editor,
    form: Form,
    view: View | undefined,
    result: Result | undefined,
  ): TemplateResult {
    const inputs = chosenFields(form, namesIn(this.controls) ?? []);
    return html`<div class="panel">
        ${headline(this.computation, view, result)} ${inputs} ${this.renderAlerts(form)}
        ${result?.report.notices.map((notice) => noticeLine(notice))} ${widgetButtons(editor, this.actions)}
      </div>
      ${this.renderCards(form, view, result)}`;
  }

  private renderWhole(
    editor: Editor,
    form: Form,
    view: View | undefined,
    result: Result | undefined,
  ): TemplateResult {
    const { computation, pinned, offer } = this;
    const { side: inputs, wide: wideInputs } = view ? wholeForm(form, view) : {};
    const embed = this.page ? (): void => this.offerEmbedding(editor) : undefined;
    return html`${toolbar(editor, pinned !== undefined, result !== undefined && !computation.stale, { ...this.actions, embed })}
      ${this.renderAlerts(form)}
      <div class="layout">
        ${headline(computation, view, result)}
        <div class="inputs">
          ${keyed(view, inputs)}
          <corelife-json-editor
            .scenario=${editor.scenario}
            .broken=${this.brokenJson}
            .load=${this.actions.load}
          ></corelife-json-editor>
        </div>
        <div class="particulars ${computation.stale ? "stale" : ""}">
          ${view && result ? particulars(view, result, pinned, form, computation.settled) : nothing}
        </div>
        <div class="results">
          ${wideInputs && wideInputs !== nothing ? html`<section class="editor card">${wideInputs}</section>` : nothing}
          ${this.renderCards(form, view, result)} ${view ? methodPanel(view) : nothing}
        </div>
      </div>
      ${offer ? html`<corelife-embed-dialog .offer=${offer} @closed=${() => (this.offer = undefined)}></corelife-embed-dialog>` : nothing}`;
  }

  private renderContents(): Part {
    const { editor, fatal } = this;
    if (fatal) return html`<p class="notice bad" role="alert">${fatal}</p>`;
    if (!editor) return html`<p class="loading">Loading Corelife…</p>`;
    const view = viewOf(editor.scenario.model);
    const result =
      this.computation.result?.report.model === editor.scenario.model ? this.computation.result : undefined;
    return this[this.controls === null ? "renderWhole" : "renderWidget"](
      editor,
      this.makeForm(editor, view, result),
      view,
      result,
    );
  }

  protected override render(): TemplateResult {
    const mode = this.controls !== null ? "widget" : this.page ? "" : "framed";
    return html`<div
      class="calculator ${mode} ${this.theme.dark ? "dark" : ""} ${this.dropping ? "dropping" : ""}"
      data-status=${this.fatal ? "failed" : this.editor ? this.computation.status : "waiting"}
      .style=${widgetSize(this)}
      @pointerdown=${this.onPointerDown}
      @dragover=${this.onDrag}
      @dragleave=${this.onDrag}
      @drop=${this.onDrag}
    >
      ${this.renderContents()}
    </div>`;
  }
}
