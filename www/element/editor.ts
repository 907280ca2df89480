import type { Edit, Typed } from "../form/state";
import { areAlike, edited, valueAt, type Draft } from "../scenario/draft";
import type { Design, Linked } from "../scenario/link";
import { presetNameOf, withoutPresetWords } from "../scenario/presets";
import { viewOf } from "../views/registry";

const MOST_STEPS = 100;
/** Consecutive edits of one field within this interval form one undo step, as when typing a number. */
const PAUSE_MS = 1000;

/** The state that Undo restores. */
export interface Step extends Linked {
  /** The scenario that Reset restores. */
  loaded: Draft;
}

/** One model's editing state: its scenario, pinned designs, undo history, and the raw text of its inputs. */
export class Editor {
  /** The scenario from which the sliders' ranges are derived. */
  anchor: Draft;
  typed = new Map<string, Typed>();
  future: Step[] = [];
  private lastEdit: { path: string; time: number } | undefined;
  /** The scenario before a slider was first moved, so that dependent fields return when the slider does. */
  private beforeSlide: { path: string; scenario: Draft } | undefined;

  constructor(
    public now: Step,
    public past: Step[] = [],
    readonly spareSeed = Math.floor(Math.random() * 1e6),
  ) {
    this.anchor = now.scenario;
  }

  get scenario(): Draft {
    return this.now.scenario;
  }

  /** The name of the preset that was loaded, if one was. */
  get preset(): string | undefined {
    return presetNameOf(this.now.loaded);
  }

  get isEdited(): boolean {
    return this.scenario !== this.now.loaded || this.hasFault;
  }

  get hasFault(): boolean {
    return [...this.typed.values()].some(({ fault }) => fault);
  }

  /** The scenario with a random seed filled in, so that a link to it reproduces the same digits. */
  get seeded(): Draft {
    const { solver = {} } = this.scenario;
    const lacksSeed =
      typeof solver === "object" && solver !== null && !Array.isArray(solver) && !("seed" in solver);
    return lacksSeed ? edited(this.scenario, { "solver.seed": this.spareSeed }) : this.scenario;
  }

  /** Ends the current undo step, so that the next edit starts a new one. */
  endStep(): void {
    this.lastEdit = undefined;
  }

  private record(): void {
    [this.past, this.future] = [[...this.past.slice(1 - MOST_STEPS), this.now], []];
  }

  private goTo(step: Step): void {
    [this.now, this.anchor, this.typed] = [step, step.scenario, new Map<string, Typed>()];
    this.lastEdit = this.beforeSlide = undefined;
  }

  /** Loads a scenario and designs as a new undo step, unless they equal the current ones. */
  load(scenario: Draft, designs = this.now.designs): void {
    const isSame = areAlike(scenario, this.scenario) || areAlike(scenario, this.seeded);
    if (isSame && areAlike(designs, this.now.designs)) return;
    this.record();
    this.goTo(isSame ? { ...this.now, designs } : { scenario, loaded: scenario, designs });
  }

  reset(): void {
    if (this.scenario !== this.now.loaded) this.record();
    this.goTo({ ...this.now, scenario: this.now.loaded });
  }

  setDesigns(designs: Design[]): void {
    if (designs.length !== this.now.designs.length) this.record();
    this.now = { ...this.now, designs };
    this.endStep();
  }

  /** Undoes one step, or redoes one with `isRedo`. Undo first discards any text that could not be parsed. */
  travel(isRedo: boolean): void {
    const [from, to] = isRedo ? [this.future, this.past] : [this.past, this.future];
    const step = this.hasFault && !isRedo ? this.now : from.pop();
    if (step && step !== this.now) to.push(this.now);
    if (step) this.goTo(step);
  }

  /** Applies an edit and returns whether it began an undo step. While `isHeld`, a slider's moves form one step. */
  apply({ scenario, path, typed, sliding, remark }: Edit, isHeld: boolean): boolean {
    const start = this.beforeSlide?.path === path ? this.beforeSlide.scenario : this.scenario;
    this.beforeSlide = sliding ? { path, scenario: start } : undefined;
    const follow = sliding ? viewOf(scenario.model)?.follow : undefined;
    let next = follow?.(edited(start, { [path]: valueAt(scenario, path) }), path) ?? scenario;
    const isChange = next !== this.scenario;
    if (isChange) next = withoutPresetWords(next);
    for (const other of this.typed.keys()) {
      const replaced =
        other === path ||
        other.startsWith(`${path}.`) ||
        valueAt(next, other) !== valueAt(this.scenario, other);
      if (replaced) this.typed.delete(other);
    }
    if (typed) this.typed.set(path, typed);
    const [last, time] = [this.lastEdit, performance.now()];
    const goesOn = last?.path === path && remark === undefined && (isHeld || time - last.time < PAUSE_MS);
    if (!isChange) return false;
    if (!goesOn) this.record();
    [this.now, this.lastEdit] = [
      { ...this.now, scenario: next },
      { path, time },
    ];
    if (!sliding) this.anchor = next;
    return !goesOn;
  }
}
