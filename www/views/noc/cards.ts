import type { Improvement, Injected } from "#wasm";
import { html, nothing, type TemplateResult } from "lit";
import type { ReportOf } from "../../engine/types";
import type { Renderable } from "../../form/state";
import { change, estimate, halfWidth, number, percent } from "../../format";
import type { Figure } from "../../plots/figure";
import { figureCard } from "../../plots/figure-element";
import { listAt } from "../../scenario/draft";
import { convert, convertEstimate, shownUnit } from "../../units";
import { figureChoice } from "../figure-choice";
import { curve, reliabilityFigure } from "../life-figures";
import { reliabilityPlots } from "../reliability-card";
import { fractionsChart } from "../fractions-chart";
import type { CardContext } from "../view";

type Context = CardContext<ReportOf<"noc">>;

const MAX_IMPROVEMENTS = 5;

export function methodsTable({
  report: { mttf, structuralMttf, injection, complete },
}: Context): TemplateResult {
  const row = (name: string, note: string, life: string, value: number, faults = ""): TemplateResult =>
    html`<tr>
      <th scope="row" class="text">${name} <small>${note}</small></th>
      <td>${life}</td>
      <td>${change(value, structuralMttf)}</td>
      <td>${faults}</td>
    </tr>`;
  const injected = (name: string, note: string, result: Injected): TemplateResult =>
    row(
      name,
      note,
      `${estimate(convertEstimate(result.mttf, "hours"), 4)} ±\u00a0${percent(halfWidth(result.mttf) / result.mttf.value, 1)}`,
      result.mttf.value,
      number(result.faultsSurvived, 3),
    );
  return html`<section class="card padded">
    <h2>The answers side by side</h2>
    <p class="note">
      The paper treats redundant parts as if they failed at a constant rate. They do not, so the exact life
      differs.
    </p>
    <div class="scroller whole" tabindex="0" role="group" aria-label="The answers side by side">
      <table class="data">
        <thead>
          <tr>
            <th scope="col" class="text">Method</th>
            <th scope="col">Mean life (${shownUnit("hours")})</th>
            <th scope="col">Against exact</th>
            <th scope="col">Faults survived</th>
          </tr>
        </thead>
        <tbody>
          ${row("The paper's assessment", "Constant rates, merged.", number(convert(mttf.value, "hours")), mttf.value)}
          ${row("Exact", "The same structure, integrated.", number(convert(structuralMttf, "hours")), structuralMttf)}
          ${injection ? injected("Injection, paper's test", "Until a router cannot send.", injection.paper) : nothing}
          ${injection ? injected("Injection, all-terminal", "Until any router cannot reach another.", injection.connectivity) : nothing}
        </tbody>
      </table>
    </div>
    ${injection || !complete ? nothing : html`<p class="note">Tick “Inject faults” for two more, by simulation.</p>`}
  </section>`;
}

export function reliabilityByMethod(context: Context): TemplateResult {
  const { structural, injection } = context.report;
  const injected = injection
    ? [
        curve("Injection", 2, injection.paper.reliability),
        curve("All-terminal", 4, injection.connectivity.reliability),
      ]
    : [];
  const figure = reliabilityFigure(
    context,
    [curve("Exact", 1, structural.reliability), ...injected],
    "The paper's assessment",
  );
  const caption = "The share of such networks still working at each age. Redundancy helps most early on.";
  return reliabilityPlots(context, { ...figure, caption }, (report) => ({
    "The paper's assessment": report.tail,
    Exact: report.model === "noc" ? report.structural.tail : undefined,
  }));
}

const breakdownFigure = (caption: string, label: string, parts: [string, number][]): Figure => ({
  title: "Where failures come from",
  caption,
  picture: fractionsChart(label, "Share of failures", parts),
});

export function breakdown({ report: { modules, failureCases }, dark }: Context): TemplateResult {
  const byModule = (): Figure => ({
    ...breakdownFigure(
      "With the protection given.",
      "Module",
      modules.map(({ name, failureShare }) => [name, failureShare]),
    ),
    table: () => ({
      columns: ["Module", "Share of failures", "FIT", "FIT unprotected", "Rate factor"],
      rows: modules.map(({ name, failureShare, fit, unprotectedFit, factor }) => [
        name,
        failureShare,
        fit,
        unprotectedFit,
        factor,
      ]),
    }),
  });
  const { paths, localPort, otherModules } = failureCases;
  const byCase = (): Figure =>
    breakdownFigure("A router loses its paths, its own core, or its control logic.", "Failure case", [
      ["Paths", paths],
      ["Local port", localPort],
      ["Other modules", otherModules],
    ]);
  return figureChoice({ "By module": byModule, "By case": byCase }, dark);
}

export function rafBySize({ report, scenario, dark }: Context): TemplateResult {
  const points = report.rafBySize.map(({ side, raf }) => ({ x: side, y: raf }));
  const shape = listAt(scenario, "mesh").length > 2 ? "cubic" : "square";
  const figure: Figure = {
    title: "RAF against mesh size",
    caption: `How many times longer protection makes a ${shape} mesh of such routers live. Inner routers have more ways round a fault.`,
    picture: {
      chart: {
        x: { label: "Routers along each side", whole: true },
        y: { label: "RAF", include: [0] },
        series: [{ name: "RAF", mark: "lineAndDots", style: 0, points }],
      },
    },
  };
  return figureCard(figure, dark);
}

export function improvements({ report, apply }: Context): Renderable {
  const row = ({ label, path, value, gain }: Improvement): TemplateResult =>
    html`<tr>
      <th scope="row" class="text">${label}</th>
      <td><b>${change(1 + gain, 1)}</b></td>
      <td>
        <button
          type="button"
          aria-label="Apply ${label}"
          @click=${() => apply({ [path]: path === "faultTolerantRouting" ? true : value })}
        >
          Apply
        </button>
      </td>
    </tr>`;
  return html`<section class="card padded">
    <h2>What to protect next</h2>
    <p class="note">
      The single steps that gain most in the paper's assessment. Their cost in area is not counted.
    </p>
    <table class="data">
      <thead>
        <tr>
          <th scope="col" class="text">Step</th>
          <th scope="col">Life</th>
          <td></td>
        </tr>
      </thead>
      <tbody>
        ${report.improvements.slice(0, MAX_IMPROVEMENTS).map(row)}
      </tbody>
    </table>
  </section>`;
}
