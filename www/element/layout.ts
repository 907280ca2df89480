// The layouts of the small widget and of the full calculator.
import { html, nothing, type TemplateResult } from "lit";
import { guard } from "lit/directives/guard.js";
import { keyed } from "lit/directives/keyed.js";
import { workerWarning } from "../engine/pool";
import type { Report } from "../engine/types";
import type { Form } from "../form/form";
import { number } from "../format";
import { units } from "../units";
import { mainFigure } from "../views/reliability-card";
import { verdictClass, verdictLabel } from "../views/verdict";
import { defaultCards, type CardContext, type View } from "../views/view";
import { headlineValueLine, headline, resultDetails } from "./headline";
import { leadingCards, methodPanel, namedCards, otherCards } from "./cards";
import { comparison } from "./comparison";
import type { Editor } from "./editor";
import { chosenFields, fullForm } from "./inputs";
import "./json-editor";
import { noticeLine } from "./notices";
import { problemList } from "./problem-list";
import { messageBar, toolbar, undoButton, widgetButtons, type Tool } from "./toolbar";
import type { Workspace } from "./workspace";

/** The inputs of one render. */
export interface LayoutState {
  workspace: Workspace;
  editor: Editor;
  form: Form;
  view: View | undefined;
  /** Undefined until there is a result. Its identity changes only with its contents. */
  context: CardContext | undefined;
  /** The debounced `context`, for the cards below the leading ones. */
  debouncedContext: CardContext | undefined;
  /** Each pinned design's report, or a message saying why there is none. */
  designReports: (Report | string)[];
  /** The card names in the `plots` attribute. */
  plots: string[] | undefined;
}

/** Renders cards only when their context has changed, and recreates them when the model or units change. */
function withContext(
  { view, context }: LayoutState,
  render: (view: View, context: CardContext) => unknown,
): unknown {
  return guard([context], () =>
    view && context ? keyed(context.report.model + JSON.stringify(units), render(view, context)) : nothing,
  );
}

/** Renders messages and problems. Call it after rendering the fields, to skip problems that they already show. */
function alerts({ workspace, editor, form }: LayoutState): TemplateResult {
  const { computation, message, notify, apply } = workspace;
  const warning = computation.status === "failed" ? computation.failure : workerWarning();
  return html`${messageBar(message, () => notify(undefined), message?.offersUndo ? undoButton(editor, workspace) : nothing)}
  ${problemList(form.otherProblems, form.state.scenario, apply)}
  ${warning ? html`<p class="notice bad" role="alert">${warning}</p>` : nothing}`;
}

export function widgetLayout(state: LayoutState, controls: string[]): TemplateResult {
  const { workspace, editor, form, view, plots } = state;
  const { computation, result, baseline } = workspace;
  const inputs = chosenFields(form, controls);
  return html`<div class="panel">
      ${headline(computation, view, result, baseline)} ${inputs} ${alerts(state)}
      ${result?.report.notices.map((notice) => noticeLine(notice))} ${widgetButtons(editor, workspace)}
    </div>
    <div class="cards ${computation.stale ? "stale" : ""}">
      ${withContext(state, (view, context) => namedCards(view, context, plots ?? defaultCards(view)))}
    </div>`;
}

const thumbnailPlot = (state: LayoutState): unknown =>
  withContext(
    state,
    (_, context) =>
      html`<corelife-figure bare .figure=${mainFigure(context)} .dark=${context.dark}></corelife-figure>`,
  );

/** Renders a one-line verdict, or a placeholder while early failures are sampled, so that the layout is stable. */
const shortVerdict = ({ requirement, isBound }: Report): TemplateResult =>
  requirement
    ? html`<span class="verdict ${verdictClass(requirement)}"
        ><b>${number(requirement.ppm, 3)} ppm: ${verdictLabel(requirement, isBound)}</b></span
      >`
    : html`<span class="verdict">…</span>`;

/** Renders the sticky bar that keeps the result and its curve above the scrolling fields on a narrow screen. */
function dock(state: LayoutState): TemplateResult {
  const { workspace, editor, view } = state;
  const { computation, result, baseline } = workspace;
  return html`<div class="dock card ${computation.stale ? "stale" : ""}">
    <div class="line">
      <p aria-hidden="true">
        ${view && result ? headlineValueLine(view, result, baseline) : nothing}
        ${result?.scenario.requirement === undefined ? nothing : shortVerdict(result.report)}
      </p>
      ${undoButton(editor, workspace)}
    </div>
    ${thumbnailPlot(state)}
  </div>`;
}

export function fullLayout(state: LayoutState, tools: Tool[] | undefined): TemplateResult {
  const { workspace, editor, form, view, plots, designReports } = state;
  const { computation, result, baseline } = workspace;
  const { side, wide } = view ? fullForm(form, view) : {};
  const stale = computation.stale ? "stale" : "";
  return html`${toolbar(editor, workspace, tools)} ${alerts(state)}
    <div class="layout">
      ${headline(computation, view, result, baseline, plots ? nothing : html`<div class="inset card">${thumbnailPlot(state)}</div>`)}
      <div class="cards leading ${stale}">${plots ? nothing : withContext(state, leadingCards)}</div>
      <div class="fields">
        ${plots ? nothing : dock(state)}
        <div class="inputs">
          ${keyed(view, side)}
          <corelife-json-editor
            .scenario=${editor.scenario}
            .broken=${workspace.invalidJson}
            .load=${workspace.load}
          ></corelife-json-editor>
        </div>
        ${wide && wide !== nothing ? html`<section class="editor card">${wide}</section>` : nothing}
      </div>
      <div class="particulars ${stale}">
        ${view && result ? keyed(units, resultDetails(view, result, form, computation.settled)) : nothing}
      </div>
      <div class="results">
        ${withContext(state, (view, context) => comparison(view, context, designReports, workspace, context.dark))}
        <div class="cards ${stale}">
          ${withContext({ ...state, context: state.debouncedContext }, (view, context) => (plots ? namedCards(view, context, plots) : otherCards(view, context)))}
        </div>
        ${view ? methodPanel(view) : nothing}
      </div>
    </div>`;
}
