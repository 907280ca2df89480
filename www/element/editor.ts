import type { Edit, Typed } from "../form/state";
import { edited, valueAt, type Draft } from "../scenario/draft";
import { presetNameOf } from "../scenario/presets";
import { viewOf } from "../views/registry";

/** The scenario being edited, with what the user has typed that is not, or not yet, part of it. */
export class Editor {
  scenario: Draft;
  /** The scenario that the sliders' ranges come from. */
  anchor: Draft;
  readonly typed = new Map<string, Typed>();
  /** The name of the preset that was loaded, if one was. */
  readonly preset: string | undefined;

  constructor(
    readonly loaded: Draft,
    private readonly spareSeed: number,
  ) {
    this.scenario = this.anchor = loaded;
    this.preset = presetNameOf(loaded);
  }

  get isEdited(): boolean {
    return this.scenario !== this.loaded || this.hasFault;
  }

  get hasFault(): boolean {
    return [...this.typed.values()].some(({ fault }) => fault);
  }

  /** The scenario with a seed, so that a link to it gives the same digits. */
  get seeded(): Draft {
    const { solver = {} } = this.scenario;
    const lacksSeed =
      typeof solver === "object" && solver !== null && !Array.isArray(solver) && !("seed" in solver);
    return lacksSeed ? edited(this.scenario, { "solver.seed": this.spareSeed }) : this.scenario;
  }

  apply({ scenario, path, typed, sliding }: Edit): void {
    let next = sliding ? (viewOf(scenario.model)?.follow?.(scenario, path) ?? scenario) : scenario;
    // A preset's name and description stop being true once it is changed.
    for (const key of this.preset && next !== this.scenario ? ["title", "description"] : []) {
      if (next[key] === this.loaded[key]) next = edited(next, { [key]: undefined });
    }
    for (const other of this.typed.keys()) {
      const replaced =
        other === path ||
        other.startsWith(`${path}.`) ||
        valueAt(next, other) !== valueAt(this.scenario, other);
      if (replaced) this.typed.delete(other);
    }
    if (typed) this.typed.set(path, typed);
    this.scenario = next;
    if (!sliding) this.anchor = next;
  }
}
