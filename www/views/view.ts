// The interface of a model's view. A view lays out fields and reports; it computes no reliability.
import type { TemplateResult } from "lit";
import type { ModelName, Report } from "../engine/types";
import type { Form } from "../form/form";
import type { FormState, Renderable } from "../form/state";
import type { SliderRange } from "../form/slider";
import type { Figure } from "../plots/figure";
import type { Draft } from "../scenario/draft";
import type { UnusedFields } from "../scenario/unused";

export interface Result<Shown = Report> {
  scenario: Draft;
  report: Shown;
  /** Known for the current design, and not for pinned ones. */
  unusedFields?: UnusedFields;
}

/** The result of a pinned design, with the series style that identifies it in every plot. */
export interface Pinned extends Result {
  name: string;
  style: number;
}

export interface CardContext<Shown = Report> extends Result<Shown> {
  /** Set once the result is final, so that cards can start further work. Aborted by Stop and by the next edit. */
  settled: AbortSignal | undefined;
  /** The pinned designs that differ from the current scenario and have the same time unit. */
  pinned: Pinned[];
  spans: Record<string, SliderRange | undefined>;
  dark: boolean;
  /** Applies changes as if the user had typed them. A function receives the latest scenario, which may be newer. */
  apply: (changes: Draft | ((latest: Draft) => Draft)) => void;
  /** Switches to another model, applying `changes` to that model's latest scenario. */
  switchModel: (model: ModelName, changes: (latest: Draft) => Draft) => void;
}

export interface Card<Shown = Report> {
  /** The name that selects this card in the `plots` attribute. */
  name: string;
  wide?: boolean;
  /** Shown only if named in `plots`: it duplicates part of another card, for widgets with room for that part only. */
  onlyByName?: boolean;
  /** Reproduces an experiment from the model's paper. Such cards are collapsed by default. */
  isExperiment?: boolean;
  /** The card's height in a small widget, as a multiple of a standard plot's. */
  height?: number;
  render(context: CardContext<Shown>): Renderable;
}

/** The headline's number, in display units. */
export interface HeadlineValue {
  prefix: string;
  value: number;
  /** The value, formatted to its significant digits. */
  valueText: string;
  unit: string;
  note: string;
}

export interface View<Shown = Report> {
  /** The text of "How this is computed". */
  method: { steps: string; assumptions: string[]; source: string };
  timeUnit(scenario: Draft): string;
  /** Renders the form. Fields that it neither shows nor omits go under "More settings". */
  form(form: Form): TemplateResult;
  /** Renders fields that are too wide for the form, such as a table. */
  editor?(form: Form): Renderable;
  /** Returns scenario-dependent slider ranges by path. Called when a value is typed or loaded, never during a drag. */
  spans(scenario: Draft): Record<string, SliderRange | undefined>;
  /** Returns, by path, the range in which a number is valid with the other fields held fixed. */
  validSpans?(scenario: Draft): Record<string, SliderRange | undefined>;
  starters?: FormState["variantDefaults"];
  /** Adjusts other fields as the slider at `path` moves, to keep the scenario valid. */
  constrain?: (scenario: Draft, path: string) => Draft;
  /** Returns the headline's subject, such as "This chip". */
  subject(result: Result<Shown>): string;
  /** Overrides the headline's verb, "lives on average". */
  verb?(result: Result<Shown>): string | undefined;
  /** Overrides the headline's number, normally the mean lifetime, and the words before it. */
  headlineValue?(result: Result<Shown>): HeadlineValue | undefined;
  /** Returns an extra headline line on what the result is based on, such as its calibration. */
  origin?(result: Result<Shown>): string | undefined;
  /** The number of lines that a small widget reserves for `origin`. */
  originLines?: number;
  /** The number of lines that a small widget reserves for a notice that the model nearly always has. */
  noticeLines?: number;
  /** Overrides the line on the result's uncertainty, for any solution method. */
  uncertaintyNote?(result: Result<Shown>): string;
  /** Renders extra entries before the percentiles. */
  extraStats?(result: Result<Shown>): Renderable;
  /** Overrides the line on uncertainty for an exact result whose accuracy is limited by the model, not by rounding. */
  accuracyNote?(result: Result<Shown>): string | undefined;
  /** Renders extra lines for the result card. */
  remarks?(result: Result<Shown>, settled: CardContext["settled"]): Renderable;
  /** Returns a map of the chip, for side-by-side comparison of designs. */
  map?(result: Result<Shown>): Figure | undefined;
  /** The first card shows the system and the second its reliability. These two go side by side above the rest. */
  cards: Card<Shown>[];
}

/** Returns the names of the cards shown when there is no `plots` attribute. */
export const defaultCards = (view: View | undefined): string[] =>
  view?.cards.filter(({ onlyByName }) => !onlyByName).map(({ name }) => name) ?? [];
