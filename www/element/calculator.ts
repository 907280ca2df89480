import type { Notice } from "#wasm";
import { html, LitElement, nothing, unsafeCSS, type PropertyValues, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { loadEngine } from "../engine/load";
import { pickWorkers } from "../engine/pool";
import { asError, type Report } from "../engine/types";
import { Form } from "../form/form";
import { groupOf } from "../plots/group";
import { isDraft, type Draft } from "../scenario/draft";
import { parseScenario } from "../scenario/files";
import type { Design } from "../scenario/link";
import { presetNamed, presetNames } from "../scenario/presets";
import { unitChanges, units } from "../units";
import { viewOf } from "../views/registry";
import { DEFAULT_PRESET } from "../views/tabs";
import type { CardContext, View } from "../views/view";
import { headlineValue } from "./headline";
import { parseNames, widgetSize } from "./attributes";
import type { Editor } from "./editor";
import { keepFocus } from "./focus";
import { sliderRangesFor } from "./inputs";
import { Debounced } from "./debounced";
import { fullLayout, widgetLayout } from "./layout";
import { comparableDesigns, reportOf, type DesignEvaluations } from "./pinned";
import { STYLES } from "./styles";
import { Theme } from "./theme";
import type { Tool } from "./toolbar";
import { Workspace } from "./workspace";

/** `<corelife-calculator>`. docs/embedding.md describes its attributes and events. */
export class Calculator extends LitElement {
  static override styles = STYLES.map(unsafeCSS);

  /** The initial scenario: JSON text, or also an object when set as a property. */
  @property() scenario: string | Draft | null = null;
  @property() preset: string | null = null;
  @property() controls: string | null = null;
  @property() plots: string | null = null;
  /** Whether the calculator is the whole page. If so, it starts at once and is as tall as its contents. */
  @property({ type: Boolean }) page = false;

  // `workspace`, `designs` and `tools` are for the site's own pages only.
  readonly workspace = new Workspace(this);
  /** Designs to pin when the scenario is loaded. */
  designs: Design[] | undefined;
  tools: Tool[] = [];

  /** Set when the element nears the viewport. The calculator starts only then. */
  @state() seen = false;
  /** Message of an error that prevents the calculator from starting. */
  @state() private fatalError = "";
  @state() private dropping = false;
  @state() private isCurveVisible = true;
  /** The notices at the start of a slider drag. They are frozen, because a change would shift the slider. */
  @state() private frozenNotices: Notice[] | undefined;
  private contextCache: { from: unknown[]; context: CardContext | undefined } | undefined;
  private loadCount = 0;
  private readonly designEvaluations: DesignEvaluations = new WeakMap();
  private readonly debouncedContext = new Debounced<CardContext>(this);
  private readonly theme = new Theme(this);
  private readonly visibilityObserver = new IntersectionObserver(
    (entries) => (this.seen ||= entries.some((entry) => entry.isIntersecting)),
    { rootMargin: "200px" },
  );
  /** Tracks whether the leading plots are visible. The top margin allows for the sticky headline. */
  private readonly curveObserver = new IntersectionObserver(
    (entries) => (this.isCurveVisible = (entries.at(-1)?.intersectionRatio ?? 1) > 0.6),
    {
      rootMargin: "-130px 0px 9999px",
      threshold: 0.6,
    },
  );

  constructor() {
    super();
    this.addEventListener("keydown", this.onHistoryKey);
    // Keep native events inside: hosts would mistake them for the calculator's, and documentation sites bind keys.
    const stopNativeEvent = (event: Event): void => {
      if (!(event instanceof CustomEvent)) event.stopPropagation();
    };
    for (const type of ["change", "input", "keydown", "keypress", "keyup"])
      this.addEventListener(type, stopNativeEvent);
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.visibilityObserver.observe(this);
    unitChanges.addEventListener("change", this.onUnits);
    addEventListener("beforeprint", this.start);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.visibilityObserver.disconnect();
    unitChanges.removeEventListener("change", this.onUnits);
    removeEventListener("beforeprint", this.start);
  }

  /** The final report of the current scenario, once it is available. */
  get report(): Report | undefined {
    const { status, result } = this.workspace.computation;
    return status === "done" ? result?.report : undefined;
  }

  protected override firstUpdated(): void {
    keepFocus(this.renderRoot as ShadowRoot);
  }

  protected override willUpdate(changed: PropertyValues): void {
    this.seen ||= this.page;
    if (this.seen && ["seen", "scenario", "preset"].some((name) => changed.has(name)))
      void this.loadAttributes();
  }

  protected override updated(): void {
    const leading = this.renderRoot.querySelector(".leading");
    if (leading) this.curveObserver.observe(leading);
  }

  private async loadAttributes(): Promise<void> {
    const loadId = ++this.loadCount;
    try {
      // An unknown preset will compute nothing, and so needs no worker.
      if (this.scenario ?? presetNamed(this.preset ?? DEFAULT_PRESET)) pickWorkers(1)[0]?.prestart();
      await loadEngine();
      // If the attributes changed while the engine was loading, only the latest call proceeds.
      if (loadId !== this.loadCount) return;
      const { scenario, preset } = this;
      const given =
        typeof scenario === "string"
          ? parseScenario(scenario)
          : (scenario ?? presetNamed(preset ?? DEFAULT_PRESET));
      if (!isDraft(given))
        throw new Error(`There is no preset “${preset ?? ""}”. The presets are ${presetNames().join(", ")}.`);
      this.fatalError = "";
      this.workspace.show(given, this.designs);
    } catch (thrown) {
      this.fatalError = asError(thrown).message;
      this.workspace.computation.markInvalid();
    }
  }

  /** Starts the calculator on "beforeprint". Printing does not wait, so only the next print includes it. */
  private readonly start = (): void => void (this.seen = true);

  /** Discards valid typed text when the units change, because it was in the old unit. */
  private readonly onUnits = (): void => {
    for (const { typed } of this.workspace.editors.values())
      for (const [path, { parseError }] of typed) if (!parseError) typed.delete(path);
    this.requestUpdate();
  };

  /** Handles the undo and redo shortcuts. Text areas and design names keep the browser's native undo. */
  readonly onHistoryKey = (event: KeyboardEvent): void => {
    const key = (event.ctrlKey || event.metaKey) && !event.altKey ? event.key.toLowerCase() : "";
    const target = event.composedPath()[0] as Element;
    if ((key !== "z" && key !== "y") || target.matches("textarea, .comparison input")) return;
    event.preventDefault();
    this.workspace[key === "y" || event.shiftKey ? "redo" : "undo"]();
  };

  readonly onDrag = (event: DragEvent): void => {
    if (this.controls !== null || event.defaultPrevented || !event.dataTransfer?.types.includes("Files"))
      return;
    event.preventDefault();
    this.dropping = event.type === "dragover";
    if (event.type === "drop") this.workspace.open([...event.dataTransfer.files]);
  };

  private readonly onPointerDown = ({ target }: PointerEvent): void => {
    if (!(target instanceof HTMLInputElement && target.type === "range")) return;
    const { workspace } = this;
    workspace.editor?.endStep();
    [this.frozenNotices, workspace.isSliderHeld] = [workspace.result?.report.notices, true];
    const drag = new AbortController();
    const release = (): void => {
      drag.abort();
      [this.frozenNotices, workspace.isSliderHeld] = [undefined, false];
    };
    for (const type of ["pointerup", "pointercancel"])
      addEventListener(type, release, { signal: drag.signal });
  };

  private makeForm({ scenario, sliderAnchor, typed }: Editor, view: View | undefined): Form {
    const { computation, result, onEdit, notify, open } = this.workspace;
    // A small widget lists each notice once, and has no room to repeat it beside the field.
    const isCurrent = this.controls === null && computation.status !== "refused";
    return new Form({
      scenario,
      notices: isCurrent ? (this.frozenNotices ?? result?.report.notices ?? []) : [],
      report: result?.report,
      unusedFields: computation.unusedFields.get(scenario.model),
      problems: computation.problems,
      typed,
      sliderRanges: sliderRangesFor(parseNames(this.controls) ?? [], view, sliderAnchor),
      variantDefaults: view?.starters ?? {},
      timeUnit: view?.timeUnit(scenario) ?? "",
      onEdit,
      notify,
      open,
    });
  }

  /** Returns the cards' context, memoised so that its identity changes only with its contents. */
  private contextFor(
    view: View | undefined,
    form: Form,
    designs: Design[],
    reports: (Report | string)[],
  ): CardContext | undefined {
    const { result, computation, apply, switchModel } = this.workspace;
    const [{ settled }, { dark }] = [computation, this.theme];
    const from = [result, settled, dark, units, this.plots, designs, ...reports];
    if (from.some((part, index) => part !== this.contextCache?.from[index])) {
      const context = result && {
        ...result,
        settled,
        dark,
        apply,
        switchModel,
        spans: form.state.sliderRanges,
        pinned: comparableDesigns(result, designs, reports),
      };
      const lead = view && result && headlineValue(view, result);
      groupOf(this.renderRoot).subject = lead ? `${lead.prefix} ${lead.valueText} ${lead.unit}.` : "";
      this.contextCache = { from, context };
    }
    return this.contextCache?.context;
  }

  private renderContents(): TemplateResult {
    const { workspace, fatalError } = this;
    const { editor } = workspace;
    if (fatalError) return html`<p class="notice bad" role="alert">${fatalError}</p>`;
    if (!editor)
      return html`<p class="loading">Loading Corelife…<span> Print again to include it.</span></p>`;
    const [view, { designs }] = [viewOf(editor.scenario.model), editor.now];
    const [form, designReports] = [
      this.makeForm(editor, view),
      designs.map((design) => reportOf(design, workspace, this, this.designEvaluations)),
    ];
    const context = this.contextFor(view, form, designs, designReports);
    const [plots, { debouncedContext }] = [parseNames(this.plots), this];
    const isEdit =
      workspace.baseline !== undefined && context?.report.model === debouncedContext.value?.report.model;
    debouncedContext.update(context, isEdit && this.controls === null && !plots);
    const parts = {
      workspace,
      editor,
      form,
      view,
      context,
      debouncedContext: debouncedContext.value,
      designReports,
      plots,
    };
    return this.controls === null
      ? fullLayout(parts, this.page ? this.tools : undefined)
      : widgetLayout(parts, parseNames(this.controls) ?? []);
  }

  protected override render(): TemplateResult {
    const { editor, computation } = this.workspace;
    const contents = this.renderContents();
    const status =
      computation.status === "done" && this.debouncedContext.isPending ? "running" : computation.status;
    const mode = this.controls !== null ? "widget" : this.page ? "" : "framed";
    // With tabindex, a click on a plot focuses the calculator, so that the next key does not go to the host page.
    return html`<div
      class="calculator ${mode} ${this.theme.dark ? "dark" : ""} ${this.dropping ? "dropping" : ""} ${this.isCurveVisible ? "" : "scrolled"}"
      lang="en"
      tabindex=${this.page ? nothing : -1}
      data-status=${this.fatalError ? "failed" : editor ? status : "waiting"}
      .style=${widgetSize(this)}
      @pointerdown=${this.onPointerDown}
      @dragover=${this.onDrag}
      @dragleave=${this.onDrag}
      @drop=${this.onDrag}
    >
      ${contents}
    </div>`;
  }
}
