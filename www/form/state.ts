// What a form is drawn from, and what it tells its owner.
import type { Notice, Problem } from "#wasm";
import type { nothing, TemplateResult } from "lit";
import type { Report } from "../engine/types";
import type { Draft } from "../scenario/draft";
import type { Span } from "./slider";

export type Part = TemplateResult | typeof nothing;

/** What is in a text box, where that is not simply its value. */
export interface Typed {
  text: string;
  /** Why the text could not be read. The scenario then still holds the value from before. */
  fault?: string;
  readings?: number[];
  /** Its value in the field's own unit, if the text has another. */
  converted?: string;
}

export interface Edit {
  scenario: Draft;
  /** The field that the user acted on. */
  path: string;
  typed?: Typed;
  sliding?: boolean;
  /** Makes it a step of its own for Undo. Unless it is empty, it is told to the user, because more changed than they asked. */
  remark?: string;
}

/** A message about something that the user just did. */
export interface Message {
  text: string;
  bad?: boolean;
  more?: TemplateResult;
}

export interface FormState {
  scenario: Draft;
  problems: Problem[];
  notices: Notice[];
  /** The latest answer, which may be of an earlier scenario. */
  report: Report | undefined;
  typed: ReadonlyMap<string, Typed>;
  /** Sliders whose range depends on the scenario, by path. The others' ranges are declared with their fields. */
  spans: Record<string, Span | undefined>;
  /** First values for a variant's fields, by path and kind. */
  starters: Record<string, Record<string, Draft> | undefined>;
  timeUnit: string;
  onEdit(edit: Edit): void;
  notify: (message: Message | undefined) => void;
  /** Takes files as if they had been dropped. */
  open: (files: File[]) => void;
}
