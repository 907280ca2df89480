import type { Series } from "#wasm";
import { html, nothing } from "lit";
import type { ReportOf } from "../../engine/types";
import { countWithNoun, number } from "../../format";
import type { Figure } from "../../plots/figure";
import { convert, shownUnit } from "../../units";
import { figureChoice } from "../figure-choice";
import { curve, hazardCard, reliabilityFigure } from "../life-figures";
import { reliabilityPlots } from "../reliability-card";
import { sensitivityCard } from "../sensitivity";
import { sweepCard } from "../sweep";
import type { CardContext, View } from "../view";
import { scenarioTimeUnit } from "../time-unit";
import { diagram } from "./diagram";
import { markovSpans, statesForm, transitionEditor } from "./form";

type MarkovReport = ReportOf<"markov">;

const MAX_CURVES = 6;
/** The smallest probability on a log axis. Without a floor, tiny early values would take up the whole axis. */
const MIN_LOG_PROBABILITY = 1e-15;

/** Returns whether the time in recovering states is large enough to affect the displayed digits. */
const spendsTimeRecovering = ({ meanTimeToAbsorption, mttf }: MarkovReport): boolean =>
  meanTimeToAbsorption > 1.0001 * mttf.high;

function probabilities({ states, stateTimes, timeUnit }: MarkovReport, log: boolean): Figure {
  const peak = (state: MarkovReport["states"][0]): number => Math.max(...state.probability);
  const likeliest = new Set(states.toSorted((a, b) => peak(b) - peak(a)).slice(0, MAX_CURVES));
  const series = states
    .filter((state) => likeliest.has(state))
    .map(({ name, probability }, style): Series => {
      const points = probability.map((y, index) => ({ x: stateTimes[index] ?? 0, y }));
      return { name, style, mark: "line", points: points.filter(({ y }) => !log || y > MIN_LOG_PROBABILITY) };
    });
  return {
    title: "The states over time",
    caption: `The chance of being in each state.${states.length > MAX_CURVES ? ` The ${MAX_CURVES} likeliest are drawn; the table has all.` : ""}`,
    picture: {
      chart: {
        x: { label: `Time (${timeUnit})`, log: true },
        y: { label: "Probability", log, include: log ? [1] : [0, 1] },
        series,
      },
    },
    table: () => ({
      columns: [`Time (${timeUnit})`, ...states.map(({ name }) => name)],
      rows: stateTimes.map((time, index) => [
        time,
        ...states.map(({ probability }) => probability[index] ?? null),
      ]),
    }),
  };
}

function availability(context: CardContext<MarkovReport>): Figure {
  const points = context.report.availability.map(({ time, value }) => ({
    time,
    value,
    low: value,
    high: value,
  }));
  return {
    ...reliabilityFigure(context, [curve("Up", 1, points)], "Not failed"),
    caption: "The chance of not having failed, and of being up. They differ by the chance of recovering.",
  };
}

export const markovView: View<MarkovReport> = {
  method: {
    steps:
      "The mean time in each state comes from eliminating the states one by one. The probabilities come from squaring the matrix of one short step. Neither subtracts, so very different rates lose no accuracy.",
    assumptions: [
      "Every transition has a constant rate: the system has no memory of how long it has been in a state.",
      "Only time in an up state counts as life.",
    ],
    source: "Dang et al., 2017, section IV.",
  },
  timeUnit: scenarioTimeUnit,
  form: statesForm,
  editor: transitionEditor,
  spans: markovSpans,
  subject: ({ report }) => `This chain of ${countWithNoun(report.states.length, "state")}`,
  verb: ({ report }) => (spendsTimeRecovering(report) ? "is up, on average, for" : undefined),
  extraStats: ({ report }) =>
    spendsTimeRecovering(report)
      ? html`<div>
          <dt>Mean time to failure</dt>
          <dd>
            ${number(convert(report.meanTimeToAbsorption, report.timeUnit))}
            <small>${shownUnit(report.timeUnit)}</small>
          </dd>
        </div>`
      : nothing,
  remarks: ({ report }) =>
    spendsTimeRecovering(report)
      ? html`<p class="remark">
          The headline counts only time up. The times to failure, and the plots, count time recovering too.
        </p>`
      : nothing,

  cards: [
    { name: "diagram", height: 1.2, wide: true, render: ({ scenario }) => diagram(scenario) },
    {
      name: "reliability",
      wide: true,
      render: (context) => reliabilityPlots(context, availability(context)),
    },
    {
      name: "states",
      height: 1.15,
      render: ({ report, dark }) =>
        figureChoice(
          { Linear: () => probabilities(report, false), Logarithmic: () => probabilities(report, true) },
          dark,
        ),
    },
    hazardCard,
    sensitivityCard(),
    sweepCard({ defaultPaths: ["transitions.0.rate"] }),
  ],
};
