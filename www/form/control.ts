// What an input knows of its field and of the form around it.
import type { Field } from "#wasm";
import type { Draft, Value } from "../scenario/draft";
import type { Edit, FormState, Part } from "./state";

export interface ControlOwner {
  readonly state: FormState;
  set(changes: Draft, how?: Partial<Edit>): void;
  /** The errors of the field at `path`, and with `within`, of anything inside it. The caller must show them. */
  errors(path: string, within?: boolean): string[];
  /** The same for notices. */
  notices(path: string, within?: boolean): string[];
  field(path: string): Part;
}

/** One field in its place. */
export interface Control {
  form: ControlOwner;
  path: string;
  field: Field;
  value: Value | undefined;
  id: string;
}
