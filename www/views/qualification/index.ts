import type { Estimate } from "#wasm";
import { html, nothing } from "lit";
import type { ReportOf } from "../../engine/types";
import type { Renderable } from "../../form/state";
import { count, number, percent } from "../../format";
import { listAt, valueAt, type Draft } from "../../scenario/draft";
import { numberOrDefault } from "../../scenario/fields";
import { convert, convertEstimate, shownUnit, timeText } from "../../units";
import { hazardCard } from "../life-figures";
import { missionWearCard } from "../mission/wear";
import { reliabilityCard } from "../reliability-card";
import { sensitivityCard } from "../sensitivity";
import { sweepCard } from "../sweep";
import type { Result, View } from "../view";
import { qualificationEditor, qualificationForm } from "./form";
import { arrheniusPlot, coverage, probabilityPlot } from "./plots";
import "./use-for-floorplan";

type QualificationReport = ReportOf<"qualification">;

const yearsText = (value: number): string => timeText(value, "years", value < 1000 ? 3 : 4);
const rangeText = ({ low, high }: Pick<Estimate, "low" | "high">): string =>
  `${number(low, 3)} to ${number(high, 3)}`;

function coverageSentence({ coversMission, tests }: QualificationReport): string {
  const [subject, verb, pronoun] =
    tests.length > 1 ? ["The tests", "do", "They stand"] : ["The test", "does", "It stands"];
  const covers = coversMission ? (tests.length > 1 ? "cover" : "covers") : `${verb} not cover`;
  return `${subject} ${covers} the mission. ${pronoun} for`;
}

function origin({ report }: Result<QualificationReport>): string {
  const { fit, fitInterval, mttf, mission, coveredYears, isBound } = report;
  if (isBound)
    return `At most ${number(fit, 3)} FIT while on, and a mean life of at least ${yearsText(mttf.value)}.`;
  const [low, high] = fitInterval;
  return `${coverageSentence(report)} ${yearsText(coveredYears)}, and the mission lasts ${yearsText(mission.years)}. While on: ${number(fit, 2)} FIT (${number(low, 2)} to ${number(high, 2)}).`;
}

function facts({ report: { estimates } }: Result<QualificationReport>): Renderable {
  const fact = (name: string, estimate: Estimate | undefined, unit = ""): Renderable =>
    estimate && estimate.low < estimate.high
      ? html`<div>
          <dt>${name}</dt>
          <dd>${number(estimate.value, 3)} <small>${unit} (${rangeText(estimate)})</small></dd>
        </div>`
      : nothing;
  return html`${fact("Activation energy", estimates?.activationEnergyEv, "eV")}${fact("Voltage factor", estimates?.voltageFactor, "1/V")}
  ${fact("Shape", estimates?.shape)}${fact("Spread, σ", estimates?.sigma)}`;
}

/** Returns the paths of field `key` in the first 12 tests and the first 12 modes. */
const rowPaths = (scenario: Draft, key: string): string[] =>
  ["tests", "mission.modes"].flatMap((list) =>
    listAt(scenario, list)
      .slice(0, 12)
      .map((_, index) => `${list}.${index}.${key}`),
  );

export const qualificationView: View<QualificationReport> = {
  method: {
    steps:
      "Arrhenius' law, with a factor for voltage, turns each hour of a test into hours of the mission. Counts of failures give a bound by χ², or by the binomial likelihood where over a tenth failed. Failure times are fitted by maximum likelihood, and the profile likelihood carries the fit's uncertainty through to every figure.",
    assumptions: [
      "One mechanism, with one energy and one shape, acts in the tests and in the field.",
      "The tested units are a fair sample of those that will be shipped.",
      "Beyond the age that the tests covered, the life law goes on as it began.",
    ],
    source:
      "The usual bounds and fits of accelerated life tests, checked against the examples of AEC-Q100 rev. H, 2014, and the NIST/SEMATECH handbook.",
  },
  timeUnit: () => "years",
  form: qualificationForm,
  editor: qualificationEditor,
  spans: () => ({}),
  subject: () => "By the fit, under this mission, the part",
  headlineValue: ({ report }) =>
    report.isBound
      ? {
          prefix: coverageSentence(report),
          value: convert(report.coveredYears, "years"),
          valueText: number(convert(report.coveredYears, "years"), 3),
          unit: shownUnit("years"),
          note: `the mission lasts ${number(convert(report.mission.years, "years"), 3)}`,
        }
      : undefined,
  uncertaintyNote: ({ report: { isBound, confidence = 0, mttf } }) =>
    isBound
      ? `Counts of failures give bounds, here at ${percent(confidence, 6)} confidence.`
      : `From ${rangeText(convertEstimate(mttf, "years"))} ${shownUnit("years")}, at ${percent(confidence, 6)} confidence.`,
  origin,
  originLines: 4,
  noticeLines: 5,
  extraStats: facts,
  remarks: ({ report: { unitsNeeded } }) =>
    unitsNeeded
      ? html`<p class="remark">
          To meet the requirement, it would take <b>${count(unitsNeeded)} units</b> in such tests, with no
          further failure.
        </p>`
      : nothing,

  cards: [
    { name: "coverage", render: coverage },
    reliabilityCard,
    { name: "probability", height: 1.3, render: probabilityPlot },
    { name: "arrhenius", height: 1.3, render: arrheniusPlot },
    { name: "mission", render: ({ report, dark }) => missionWearCard(report.mission, dark) },
    hazardCard,
    {
      name: "floorplan",
      height: 0.6,
      wide: true,
      render: (context) =>
        html`<corelife-use-for-floorplan .context=${context}></corelife-use-for-floorplan>`,
    },
    sensitivityCard(),
    sweepCard({
      defaultPaths: ["mission.modes.0.kelvin"],
      spans: (scenario) =>
        Object.fromEntries(
          rowPaths(scenario, "kelvin").map((path) => {
            const kelvin = numberOrDefault(scenario, path) ?? 350;
            return [path, { from: kelvin - 30, to: kelvin + 30, step: 1 }];
          }),
        ),
      exclude: (scenario) =>
        ["volts", "hours", "percent"]
          .flatMap((key) => rowPaths(scenario, key))
          .filter((path) => valueAt(scenario, path) === undefined),
    }),
  ],
};
