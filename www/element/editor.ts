import type { Edit, TypedInput } from "../form/state";
import { deepEqual, withChanges, valueAt, type Draft } from "../scenario/draft";
import type { Design, LinkState } from "../scenario/link";
import { presetNameOf, withoutPresetText } from "../scenario/presets";
import { viewOf } from "../views/registry";

const MAX_UNDO_STEPS = 100;
/** Consecutive edits of one field within this interval form one undo step, as when typing a number. */
const COALESCE_MS = 1000;

/** The state that Undo restores. */
export interface UndoState extends LinkState {
  /** The scenario that Reset restores. */
  loaded: Draft;
}

/** One model's editing state: its scenario, pinned designs, undo history, and the raw text of its inputs. */
export class Editor {
  /** The scenario from which the sliders' ranges are derived. */
  sliderAnchor: Draft;
  typed = new Map<string, TypedInput>();
  future: UndoState[] = [];
  private lastEdit: { path: string; time: number } | undefined;
  /** The scenario before a slider was first moved, so that dependent fields return when the slider does. */
  private beforeSlide: { path: string; scenario: Draft } | undefined;

  constructor(
    public now: UndoState,
    public past: UndoState[] = [],
    readonly spareSeed = Math.floor(Math.random() * 1e6),
  ) {
    this.sliderAnchor = now.scenario;
  }

  get scenario(): Draft {
    return this.now.scenario;
  }

  /** The name of the preset that was loaded, if one was. */
  get preset(): string | undefined {
    return presetNameOf(this.now.loaded);
  }

  get isEdited(): boolean {
    return this.scenario !== this.now.loaded || this.hasParseError;
  }

  get hasParseError(): boolean {
    return [...this.typed.values()].some(({ parseError }) => parseError);
  }

  /** The scenario with a random seed filled in, so that a link to it reproduces the same digits. */
  get seeded(): Draft {
    const { solver = {} } = this.scenario;
    const lacksSeed =
      typeof solver === "object" && solver !== null && !Array.isArray(solver) && !("seed" in solver);
    return lacksSeed ? withChanges(this.scenario, { "solver.seed": this.spareSeed }) : this.scenario;
  }

  /** Ends the current undo step, so that the next edit starts a new one. */
  endStep(): void {
    this.lastEdit = undefined;
  }

  private pushHistory(): void {
    [this.past, this.future] = [[...this.past.slice(1 - MAX_UNDO_STEPS), this.now], []];
  }

  private restore(step: UndoState): void {
    [this.now, this.sliderAnchor, this.typed] = [step, step.scenario, new Map<string, TypedInput>()];
    this.lastEdit = this.beforeSlide = undefined;
  }

  /** Loads a scenario and designs as a new undo step, unless they equal the current ones. */
  load(scenario: Draft, designs = this.now.designs): void {
    const isSame = deepEqual(scenario, this.scenario) || deepEqual(scenario, this.seeded);
    if (isSame && deepEqual(designs, this.now.designs)) return;
    this.pushHistory();
    this.restore(isSame ? { ...this.now, designs } : { scenario, loaded: scenario, designs });
  }

  reset(): void {
    if (this.scenario !== this.now.loaded) this.pushHistory();
    this.restore({ ...this.now, scenario: this.now.loaded });
  }

  setDesigns(designs: Design[]): void {
    if (designs.length !== this.now.designs.length) this.pushHistory();
    this.now = { ...this.now, designs };
    this.endStep();
  }

  /** Undoes one step, or redoes one with `isRedo`. Undo first discards any text that could not be parsed. */
  undoOrRedo(isRedo: boolean): void {
    const [from, to] = isRedo ? [this.future, this.past] : [this.past, this.future];
    const step = this.hasParseError && !isRedo ? this.now : from.pop();
    if (step && step !== this.now) to.push(this.now);
    if (step) this.restore(step);
  }

  /** Applies an edit and returns whether it began an undo step. While `isSliderHeld`, a slider's moves form one step. */
  apply({ scenario, path, typed, sliding, message }: Edit, isSliderHeld: boolean): boolean {
    const start = this.beforeSlide?.path === path ? this.beforeSlide.scenario : this.scenario;
    this.beforeSlide = sliding ? { path, scenario: start } : undefined;
    const follow = sliding ? viewOf(scenario.model)?.constrain : undefined;
    let next = follow?.(withChanges(start, { [path]: valueAt(scenario, path) }), path) ?? scenario;
    const isChange = next !== this.scenario;
    if (isChange) next = withoutPresetText(next);
    for (const other of this.typed.keys()) {
      const replaced =
        other === path ||
        other.startsWith(`${path}.`) ||
        valueAt(next, other) !== valueAt(this.scenario, other);
      if (replaced) this.typed.delete(other);
    }
    if (typed) this.typed.set(path, typed);
    const [last, time] = [this.lastEdit, performance.now()];
    const continuesStep =
      last?.path === path && message === undefined && (isSliderHeld || time - last.time < COALESCE_MS);
    if (!isChange) return false;
    if (!continuesStep) this.pushHistory();
    [this.now, this.lastEdit] = [
      { ...this.now, scenario: next },
      { path, time },
    ];
    if (!sliding) this.sliderAnchor = next;
    return !continuesStep;
  }
}
