// The state from which a form is rendered, and the edits that it reports to its owner.
import type { Notice, Problem } from "#wasm";
import type { nothing, TemplateResult } from "lit";
import type { Report } from "../engine/types";
import type { Draft } from "../scenario/draft";
import type { UnusedFields } from "../scenario/unused";
import type { SliderRange } from "./slider";

export type Renderable = TemplateResult | typeof nothing;

/** The raw text of an input, where it may differ from the field's value. */
export interface TypedInput {
  text: string;
  /** The parse error, if any. The scenario then keeps its previous value. */
  parseError?: string;
  interpretations?: number[];
  /** The value converted to the display unit, if the text has a different unit. */
  converted?: string;
}

export interface Edit {
  scenario: Draft;
  /** Path of the field that the user edited. */
  path: string;
  typed?: TypedInput;
  sliding?: boolean;
  /** Makes the edit a separate undo step. If not empty, it is shown to the user to explain side effects. */
  message?: string;
}

/** Feedback on the user's latest action. */
export interface Message {
  text: string;
  isError?: boolean;
  more?: TemplateResult;
}

export interface FormState {
  scenario: Draft;
  problems: Problem[];
  notices: Notice[];
  /** The latest report, which may belong to an earlier scenario. */
  report: Report | undefined;
  /** Those of the latest scenario that passed validation. Undefined until one has. */
  unusedFields: UnusedFields | undefined;
  typed: ReadonlyMap<string, TypedInput>;
  /** Slider ranges that depend on the scenario, by path. Fixed ranges are declared with their fields. */
  sliderRanges: Record<string, SliderRange | undefined>;
  /** Initial values of a variant's fields, by path and kind. */
  variantDefaults: Record<string, Record<string, Draft> | undefined>;
  timeUnit: string;
  onEdit(edit: Edit): void;
  notify: (message: Message | undefined) => void;
  /** Imports files as if they had been dropped. */
  open: (files: File[]) => void;
}
