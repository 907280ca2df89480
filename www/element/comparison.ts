// The pinned designs in a table, with their maps side by side.
import { html, nothing, type ReactiveControllerHost, type TemplateResult } from "lit";
import { evaluate } from "../engine/evaluate";
import { asError, type Report } from "../engine/types";
import { inputOf } from "../form/parts";
import type { Part } from "../form/state";
import { change, estimate, interval } from "../format";
import { figureCard } from "../plots/figure-element";
import { pinnedStyle } from "../plots/look";
import { changeText, describeInputs, type Described } from "../scenario/described";
import { areAlike, unchecked, type Draft } from "../scenario/draft";
import type { Design } from "../scenario/link";
import { convert, convertEstimate, shownUnit } from "../units";
import { knownShare, verdictWord } from "../views/verdict";
import type { Pinned, Result, View } from "../views/view";
import type { Workspace } from "./workspace";

const MOST_ROWS = 24;

/** Each design's report, or what there is to say until it has one. */
const reports = new WeakMap<Draft, Report | string>();

/** A design that came in a link or from an earlier visit is worked out again, and the `host` is then told. */
export function reportOf(
  { scenario }: Design,
  { result, computation }: Workspace,
  host: ReactiveControllerHost,
): Report | string {
  if (!reports.has(scenario) && scenario === result?.scenario && computation.status === "done")
    reports.set(scenario, result.report);
  if (!reports.has(scenario)) {
    reports.set(scenario, "Working it out…");
    void evaluate(unchecked(scenario))
      .catch((thrown: unknown) => asError(thrown).message)
      .then((report) => {
        reports.set(scenario, report);
        host.requestUpdate();
      });
  }
  return reports.get(scenario) ?? "";
}

/** `found` are the designs' reports. */
export function pinnedBeside(result: Result, designs: Design[], found: (Report | string)[]): Pinned[] {
  return designs.flatMap(({ name, scenario }, index) => {
    const report = found[index];
    const isComparable = typeof report === "object" && report.timeUnit === result.report.timeUnit;
    return isComparable && !areAlike(scenario, result.scenario)
      ? { name, scenario, report, style: pinnedStyle(index) }
      : [];
  });
}

export function inputsOf(view: View, scenario: Draft): Map<string, Described> {
  const spans = view.spans(scenario);
  return describeInputs(scenario, { timeUnit: view.timeUnit(scenario), unset: (path) => spans[path]?.unset });
}

type Row = [heading: string, cells: string[]];

function answerRows(found: (Report | string)[]): Row[] {
  const [first] = found;
  const life =
    (pick: (report: Report) => Report["mttf"] | undefined) =>
    (report: Report, index: number): string => {
      const known = pick(report);
      const base =
        index > 0 &&
        typeof first === "object" &&
        pick(first) &&
        convert(pick(first)?.value ?? 0, first.timeUnit, report.timeUnit);
      if (!known) return "–";
      const shown = convertEstimate(
        { ...known, high: report.isBound ? known.value * 1.001 : known.high },
        report.timeUnit,
      );
      const figure = report.isBound ? `at least ${estimate(shown, 3)}` : interval(shown);
      return `${figure} ${shownUnit(report.timeUnit)}${base ? ` (${change(known.value, base)})` : ""}`;
    };
  const verdict = ({ requirement, isBound }: Report): string =>
    requirement ? `${knownShare(requirement.failed)}: ${verdictWord(requirement, isBound)}` : "–";
  const row = (heading: string, cell: (report: Report, index: number) => string): Row => [
    heading,
    found.map((report, index) => (typeof report === "string" ? report : cell(report, index))),
  ];
  const isRequired = found.some((report) => typeof report === "object" && report.requirement);
  return [
    row(
      "Mean life",
      life(({ mttf }) => mttf),
    ),
    ...(isRequired
      ? [
          row(
            "Life to the limit of ppm",
            life(({ requirement }) => requirement?.life),
          ),
          row("Failed by the required age", verdict),
        ]
      : []),
  ];
}

/** Only those in which some design differs from the first. */
function inputRows(view: View, scenarios: Draft[]): Row[] {
  const all = scenarios.map((scenario) => inputsOf(view, scenario));
  return [...new Map(all.flatMap((inputs) => [...inputs]))].flatMap(([key, { label }]): Row[] => {
    const [first, ...others] = all.map((inputs) => inputs.get(key));
    const changes = others.map((other) => changeText(first, other));
    const isSet = [first, ...others].some((input) => input?.isGiven);
    return isSet && changes.some(Boolean)
      ? [[label, [first?.text ?? "none", ...changes.map((text) => text ?? "the same")]]]
      : [];
  });
}

export function comparison(
  view: View,
  result: Result,
  found: (Report | string)[],
  workspace: Workspace,
  dark: boolean,
): Part {
  const designs = workspace.editor?.now.designs ?? [];
  if (designs.length === 0) return nothing;
  const isPinned = designs.some(({ scenario }) => areAlike(scenario, result.scenario));
  const [columns, answers] = isPinned
    ? [designs, found]
    : [
        [...designs, { name: "Now", scenario: result.scenario }],
        [...found, result.report],
      ];
  const inputs = inputRows(
    view,
    columns.map(({ scenario }) => scenario),
  );
  const heading = (design: Design, index: number): TemplateResult => {
    const rename = (event: Event): void =>
      workspace.setDesigns(designs.with(index, { ...design, name: inputOf(event).value }));
    return html`<th scope="col" class="text">
      <input
        type="text"
        maxlength="40"
        aria-label="Name of design ${index + 1}"
        .value=${design.name}
        @input=${rename}
      />
      <button
        type="button"
        class="quiet"
        aria-label="Load ${design.name}"
        @click=${() => workspace.load(design.scenario)}
      >
        Load</button
      ><button
        type="button"
        class="quiet"
        aria-label="Remove ${design.name}"
        @click=${() => workspace.setDesigns(designs.toSpliced(index, 1))}
      >
        Remove
      </button>
    </th>`;
  };
  const line =
    (kind: string) =>
    ([label, cells]: Row): TemplateResult =>
      html`<tr class=${kind}>
        <th scope="row" class="text">${label}</th>
        ${cells.map((cell) => html`<td class="text">${cell}</td>`)}
      </tr>`;
  const maps = columns.map(({ name, scenario }, index) => {
    const report = answers[index];
    const map =
      typeof report === "object" && report.model === result.report.model && view.map?.({ scenario, report });
    return map ? figureCard({ ...map, title: name || "Unnamed" }, dark) : nothing;
  });
  return html`<section class="card padded comparison">
    <h2>Designs compared</h2>
    <p class="note">
      ${columns.length > 1 ? "Each against the first." : "Change something to compare with it. Pin keeps up to four."}
    </p>
    <div class="scroller whole" tabindex="0" role="group" aria-label="Designs compared">
      <table class="data">
        <thead>
          <tr>
            <td></td>
            ${designs.map(heading)}${isPinned ? nothing : html`<th scope="col" class="text">Now</th>`}
          </tr>
        </thead>
        <tbody>
          ${answerRows(answers).map(line("outcome"))}${inputs.slice(0, MOST_ROWS).map(line(""))}
        </tbody>
      </table>
    </div>
    ${inputs.length > MOST_ROWS ? html`<p class="note">${inputs.length - MOST_ROWS} more inputs differ.</p>` : nothing}
    ${columns.length > 1 ? html`<div class="side-by-side">${maps}</div>` : nothing}
  </section>`;
}
