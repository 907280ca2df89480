import type { Series } from "#wasm";
import { html, nothing } from "lit";
import type { ReportOf } from "../../engine/types";
import { counted, number } from "../../format";
import type { Figure } from "../../plots/figure";
import { convert, shownUnit } from "../../units";
import { figureChoice } from "../figure-choice";
import { curve, hazardCard, reliabilityFigure } from "../life-figures";
import { reliabilityOnPapers } from "../reliability-card";
import { sensitivityCard } from "../sensitivity";
import { sweepCard } from "../sweep";
import type { CardContext, View } from "../view";
import { chosenTimeUnit } from "../time-unit";
import { diagram } from "./diagram";
import { markovSpans, statesForm, transitionEditor } from "./form";

type Shown = ReportOf<"markov">;

const MOST_CURVES = 6;
/** The smallest probability on a log axis. Without a floor, tiny early values would take up the whole axis. */
const LEAST_SHOWN = 1e-15;

/** Returns whether the time in recovering states is large enough to affect the displayed digits. */
const spendsTimeRecovering = ({ meanTimeToAbsorption, mttf }: Shown): boolean =>
  meanTimeToAbsorption > 1.0001 * mttf.high;

function probabilities({ states, stateTimes, timeUnit }: Shown, log: boolean): Figure {
  const peak = (state: Shown["states"][0]): number => Math.max(...state.probability);
  const likeliest = new Set(states.toSorted((a, b) => peak(b) - peak(a)).slice(0, MOST_CURVES));
  const series = states
    .filter((state) => likeliest.has(state))
    .map(({ name, probability }, style): Series => {
      const points = probability.map((y, index) => ({ x: stateTimes[index] ?? 0, y }));
      return { name, style, mark: "line", points: points.filter(({ y }) => !log || y > LEAST_SHOWN) };
    });
  return {
    title: "The states over time",
    caption: `The chance of being in each state.${states.length > MOST_CURVES ? ` The ${MOST_CURVES} likeliest are drawn; the table has all.` : ""}`,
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

function availability(context: CardContext<Shown>): Figure {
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

export const markovView: View<Shown> = {
  method: {
    steps:
      "The mean time in each state comes from eliminating the states one by one. The probabilities come from squaring the matrix of one short step. Neither subtracts, so very different rates lose no accuracy.",
    assumptions: [
      "Every transition has a constant rate: the system has no memory of how long it has been in a state.",
      "Only time in an up state counts as life.",
    ],
    source: "Dang et al., 2017, section IV.",
  },
  timeUnit: chosenTimeUnit,
  form: statesForm,
  editor: transitionEditor,
  spans: markovSpans,
  subject: ({ report }) => `This chain of ${counted(report.states.length, "state")}`,
  verb: ({ report }) => (spendsTimeRecovering(report) ? "is up, on average, for" : undefined),
  facts: ({ report }) =>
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
      render: (context) => reliabilityOnPapers(context, availability(context)),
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
    sweepCard({ first: ["transitions.0.rate"] }),
  ],
};
