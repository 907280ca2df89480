// The interface between an input, its field and the enclosing form.
import type { Field } from "#wasm";
import type { Draft, Value } from "../scenario/draft";
import type { Edit, FormState, Renderable } from "./state";

export interface ControlOwner {
  readonly state: FormState;
  set(changes: Draft, options?: Partial<Edit>): void;
  /** Returns the errors at `path`, including nested fields with `within`. The caller must display them. */
  errors(path: string, within?: boolean): string[];
  /** Returns the notices at `path`, including nested fields with `within`. The caller must display them. */
  notices(path: string, within?: boolean): string[];
  field(path: string): Renderable;
}

/** A field bound to its path and value in a form. */
export interface Control {
  form: ControlOwner;
  path: string;
  field: Field;
  value: Value | undefined;
  id: string;
}
