// The comparison table of pinned designs, with their maps side by side.
import { html, nothing, type TemplateResult } from "lit";
import type { Report } from "../engine/types";
import { inputOf } from "../form/parts";
import type { Renderable } from "../form/state";
import { change, estimate, interval } from "../format";
import { figureCard } from "../plots/figure-element";
import { changeText, describeInputs, type InputDescription } from "../scenario/describe";
import { numberAt, type Draft } from "../scenario/draft";
import type { Design } from "../scenario/link";
import { convert, convertEstimate, shownUnit, timeText } from "../units";
import { objectiveLabel } from "../views/objective";
import { failureEstimateText, verdictLabel } from "../views/verdict";
import type { Result, View } from "../views/view";
import { isSameDesign, withoutRequirement } from "./pinned";
import type { Workspace } from "./workspace";

const MAX_ROWS = 24;

export function inputsOf(view: View, scenario: Draft): Map<string, InputDescription> {
  const sliderRanges = view.spans(scenario);
  return describeInputs(scenario, {
    timeUnit: view.timeUnit(scenario),
    effectiveDefault: (path) => sliderRanges[path]?.effectiveDefault,
  });
}

type Row = [heading: string, cells: string[]];

const isRelative = (report: Report): boolean =>
  "calibration" in report && report.calibration?.isDefault === true;

/** Whether a percentage change is meaningful: not between a bound and a value, or relative and calibrated years. */
const areComparable = (one: Report, other: Report): boolean =>
  Boolean(one.isBound) === Boolean(other.isBound) && isRelative(one) === isRelative(other);

function resultRows(reports: (Report | string)[], { scenario, report: currentReport }: Result): Row[] {
  const [first] = reports;
  const areAllRelative = reports.every((report) => typeof report === "string" || isRelative(report));
  const life =
    (pick: (report: Report) => Report["mttf"] | undefined) =>
    (report: Report, index: number): string => {
      const quantity = pick(report);
      if (!quantity) return "–";
      const base =
        index > 0 &&
        typeof first === "object" &&
        areComparable(first, report) &&
        convert(pick(first)?.value ?? 0, first.timeUnit, report.timeUnit);
      const shown = convertEstimate(
        { ...quantity, high: report.isBound ? quantity.value * 1.001 : quantity.high },
        report.timeUnit,
      );
      const text = report.isBound ? `at least ${estimate(shown, 3)}` : interval(shown);
      const kind = isRelative(report) && !areAllRelative ? ", relative" : "";
      return `${text} ${shownUnit(report.timeUnit)}${kind}${base ? ` (${change(quantity.value, base)})` : ""}`;
    };
  const verdict = ({ requirement, isBound }: Report): string =>
    requirement ? `${failureEstimateText(requirement.failed)}: ${verdictLabel(requirement, isBound)}` : "–";
  const row = (heading: string, cell: (report: Report, index: number) => string): Row => [
    heading,
    reports.map((report, index) => (typeof report === "string" ? report : cell(report, index))),
  ];
  const meanLife = row(
    "Mean life",
    life(({ mttf }) => mttf),
  );
  const time = numberAt(scenario, "requirement.time");
  if (time === undefined) return [meanLife];
  return [
    meanLife,
    row(
      objectiveLabel(numberAt(scenario, "requirement.ppm")),
      life(({ requirement }) => requirement?.life),
    ),
    row(`Failed by ${timeText(time, currentReport.timeUnit, 6)}`, verdict),
  ];
}

/** Returns a row for each input in which some design differs from the first. */
function inputRows(view: View, scenarios: Draft[]): Row[] {
  const all = scenarios.map((scenario) => inputsOf(view, withoutRequirement(scenario)));
  return [...new Map(all.flatMap((inputs) => [...inputs]))].flatMap(([key, { label }]): Row[] => {
    const [first, ...others] = all.map((inputs) => inputs.get(key));
    const changes = others.map((other) => changeText(first, other));
    const isSet = [first, ...others].some((input) => input?.isExplicit);
    return isSet && changes.some(Boolean)
      ? [[label, [first?.text ?? "–", ...changes.map((text) => text ?? "the same")]]]
      : [];
  });
}

export function comparison(
  view: View,
  result: Result,
  reports: (Report | string)[],
  workspace: Workspace,
  dark: boolean,
): Renderable {
  const designs = workspace.editor?.now.designs ?? [];
  if (designs.length === 0) return nothing;
  const isPinned = designs.some(({ scenario }) => isSameDesign(scenario, result.scenario));
  const [columns, columnReports] = isPinned
    ? [designs, reports]
    : [
        [...designs, { name: "Now", scenario: result.scenario }],
        [...reports, result.report],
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
    const report = columnReports[index];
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
          ${resultRows(columnReports, result).map(line("outcome"))}${inputs.slice(0, MAX_ROWS).map(line(""))}
        </tbody>
      </table>
    </div>
    ${inputs.length > MAX_ROWS ? html`<p class="note">${inputs.length - MAX_ROWS} more inputs differ.</p>` : nothing}
    ${columns.length > 1 ? html`<div class="side-by-side">${maps}</div>` : nothing}
  </section>`;
}
