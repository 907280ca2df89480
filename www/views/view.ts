// What a model's view must offer. A view arranges fields and reports; it computes no reliability.
import type { TemplateResult } from "lit";
import type { ModelName, Report } from "../engine/types";
import type { Form } from "../form/form";
import type { FormState, Part } from "../form/state";
import type { Span } from "../form/slider";
import type { Figure } from "../plots/figure";
import type { Draft } from "../scenario/draft";

export interface Result<Shown = Report> {
  scenario: Draft;
  report: Shown;
}

/** The result of a pinned design, with its style in every plot. */
export interface Pinned extends Result {
  name: string;
  style: number;
}

export interface CardContext<Shown = Report> extends Result<Shown> {
  /** Set once the result is final, for cards that compute more. It is aborted by Stop, and by the next edit. */
  settled: AbortSignal | undefined;
  /** Those that differ from the present scenario, and have its unit of time. */
  pinned: Pinned[];
  spans: Record<string, Span | undefined>;
  dark: boolean;
  /** Makes changes as if the user had typed them. A function gets the latest scenario, which the result may lag behind. */
  apply: (changes: Draft | ((latest: Draft) => Draft)) => void;
  /** Goes to another model, with these changes to the scenario that was last shown of it. */
  handOver: (model: ModelName, changes: (latest: Draft) => Draft) => void;
}

export interface Card<Shown = Report> {
  /** The name by which the `plots` attribute picks it. */
  name: string;
  wide?: boolean;
  /** It repeats a part of another card, for a widget that has room for that part alone. */
  onlyByName?: boolean;
  /** It repeats an experiment of the model's paper, and is folded away with the others. */
  isExperiment?: boolean;
  /** In a small widget: how many times the height of a plain plot it needs. */
  height?: number;
  render(context: CardContext<Shown>): Part;
}

/** A headline's number, in the reader's units. */
export interface Lead {
  words: string;
  value: number;
  /** The value, to the digits that are known. */
  figure: string;
  unit: string;
  aside: string;
}

export interface View<Shown = Report> {
  /** For "How this is computed". */
  method: { steps: string; assumptions: string[]; source: string };
  timeUnit(scenario: Draft): string;
  /** A field that it neither shows nor omits goes under "More settings". */
  form(form: Form): TemplateResult;
  /** Fields that need more width than the form has, such as a table. */
  editor?(form: Form): Part;
  /** The sliders whose range depends on the scenario, by path. They are worked out when a value is typed or loaded, never during a drag. */
  spans(scenario: Draft): Record<string, Span | undefined>;
  /** For a number that is varied alone: the range within which it is valid while the others stay put. */
  validSpans?(scenario: Draft): Record<string, Span | undefined>;
  starters?: FormState["starters"];
  /** Moves other fields along with the slider at `path`, where it would otherwise make the scenario invalid. */
  follow?: (scenario: Draft, path: string) => Draft;
  /** The start of the headline, as in "This chip". */
  subject(result: Result<Shown>): string;
  /** Its end, in place of "lives on average". */
  verb?(result: Result<Shown>): string | undefined;
  /** In place of the mean life, and of the words that lead to it. */
  lead?(result: Result<Shown>): Lead | undefined;
  /** A further line of the headline, on what the answer rests on. */
  origin?(result: Result<Shown>): string | undefined;
  /** The lines that a small widget keeps for that. */
  originLines?: number;
  /** And for a notice that the model nearly always has. */
  noticeLines?: number;
  /** Whether a field that the form has plays no part in this scenario. */
  ignores?(path: string, scenario: Draft): boolean;
  /** In place of the line on the answer's uncertainty, however it was found. */
  basis?(result: Result<Shown>): string;
  /** Entries that stand before the percentiles. */
  facts?(result: Result<Shown>): Part;
  /** In place of the usual line on the uncertainty of an exact answer, where arithmetic is not what limits it. */
  exactness?(result: Result<Shown>): string | undefined;
  /** More lines for the answer's card. */
  remarks?(result: Result<Shown>, settled: CardContext["settled"]): Part;
  /** The chip as a map, to stand beside those of other designs. */
  map?(result: Result<Shown>): Figure | undefined;
  /** The first shows what is modelled and the second its life. Those two stand side by side, above the others. */
  cards: Card<Shown>[];
}

/** The cards that show when no `plots` attribute picks any. */
export const usualCards = (view: View | undefined): string[] =>
  view?.cards.filter(({ onlyByName }) => !onlyByName).map(({ name }) => name) ?? [];
