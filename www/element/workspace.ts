// A calculator's state for every model, and the user's actions on it.
import type { ReactiveControllerHost } from "lit";
import type { ModelName, Report } from "../engine/types";
import type { Edit, Message } from "../form/state";
import { groupOf } from "../plots/group";
import { withChanges, type Draft } from "../scenario/draft";
import { MAX_DESIGNS, type Design } from "../scenario/link";
import { presetNamed } from "../scenario/presets";
import type { CardContext, Result } from "../views/view";
import { Computation } from "./computation";
import { importFiles } from "./file-import";
import { Editor } from "./editor";

type Host = ReactiveControllerHost & HTMLElement & { renderRoot: ParentNode };

export class Workspace {
  /** The editors, keyed by model name. */
  readonly editors = new Map<unknown, Editor>();
  /** The editor of the current model. */
  editor: Editor | undefined;
  readonly computation: Computation;
  /** The result from before the latest change. */
  baseline: Result | undefined;
  message: (Message & { offersUndo?: boolean }) | undefined;
  /** Scenario text that could not be parsed. */
  invalidJson: string | undefined;
  isSliderHeld = false;
  /** Called after any change that a page might persist. */
  onChange: (editor: Editor) => void = () => undefined;

  constructor(private readonly host: Host) {
    this.computation = new Computation(host, (report) => this.emit("result", report));
  }

  /** The latest result, if it belongs to the current model. */
  get result(): Result | undefined {
    const { result } = this.computation;
    return result?.report.model === this.editor?.scenario.model ? result : undefined;
  }

  private emit(type: "result" | "change", detail: Report | Draft): void {
    this.host.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }

  /** With `compare`, keeps the current result as the baseline for the next ones; otherwise clears the baseline. */
  private beginStep(compare: boolean): void {
    this.baseline = compare ? this.result : undefined;
    groupOf(this.host.renderRoot).markChange(compare);
  }

  private recompute(editor: Editor, isByUser: boolean): void {
    if (editor.hasParseError) this.computation.markInvalid();
    else this.computation.start(editor.seeded);
    if (isByUser) this.emit("change", editor.seeded);
    this.onChange(editor);
    this.host.requestUpdate();
  }

  /** Switches to the scenario's model and loads it. Undo restores that model's previous scenario. */
  show(scenario: Draft, designs?: Design[], isByUser = false): void {
    const editor =
      this.editors.get(scenario.model) ?? new Editor({ scenario, loaded: scenario, designs: designs ?? [] });
    editor.load(scenario, designs);
    this.beginStep(false);
    this.editors.set(scenario.model, (this.editor = editor));
    this.message = this.invalidJson = undefined;
    this.recompute(editor, isByUser);
  }

  readonly load = (scenario: Draft): void => this.show(scenario, undefined, true);

  readonly latestOf = (model: ModelName): Draft =>
    this.editors.get(model)?.scenario ?? presetNamed(model) ?? {};

  readonly onEdit = (edit: Edit): void => {
    const { editor } = this;
    if (!editor) return;
    if (editor.apply(edit, this.isSliderHeld)) {
      this.beginStep(true);
      if (this.message?.offersUndo) this.message = undefined;
    }
    if (edit.message) this.message = { text: edit.message, offersUndo: true };
    this.recompute(editor, !edit.typed?.parseError);
  };

  readonly apply: CardContext["apply"] = (update) => {
    const latest = this.editor?.scenario ?? {};
    const changes = typeof update === "function" ? update(latest) : update;
    this.onEdit({ scenario: withChanges(latest, changes), path: Object.keys(changes)[0] ?? "" });
  };

  readonly switchModel: CardContext["switchModel"] = (model, changes) => {
    const latest = this.latestOf(model);
    this.load(withChanges(latest, { ...changes(latest), title: undefined, description: undefined }));
    this.host.scrollIntoView({ block: "start" });
    this.host.renderRoot.querySelector<HTMLElement>(".answer")?.focus({ preventScroll: true });
  };

  private updateEditor(change: (editor: Editor) => void, compare: boolean): void {
    if (!this.editor) return;
    change(this.editor);
    this.beginStep(compare);
    this.message = undefined;
    this.recompute(this.editor, true);
  }

  readonly undo = (): void => this.updateEditor((editor) => editor.undoOrRedo(false), true);
  readonly redo = (): void => this.updateEditor((editor) => editor.undoOrRedo(true), true);
  readonly reset = (): void => this.updateEditor((editor) => editor.reset(), false);

  readonly setDesigns = (designs: Design[]): void => {
    if (!this.editor) return;
    this.editor.setDesigns(designs);
    this.onChange(this.editor);
    this.host.requestUpdate();
  };

  readonly pin = (): void => {
    const designs = this.editor?.now.designs ?? [];
    const name = ["A", "B", "C", "D"]
      .map((letter) => `Design ${letter}`)
      .find((name) => !designs.some((other) => other.name === name));
    if (name && this.result && designs.length < MAX_DESIGNS)
      this.setDesigns([...designs, { name, scenario: this.result.scenario }]);
    else this.notify({ text: "Four designs are pinned, which is the limit. Remove one to pin another." });
  };

  readonly notify = (message: Message | undefined): void => {
    this.message = message;
    this.host.requestUpdate();
  };

  readonly open = (files: File[]): void =>
    void importFiles(files, {
      load: this.load,
      apply: this.apply,
      notify: this.notify,
      latestOf: this.latestOf,
      current: () => this.editor?.scenario ?? {},
      report: () => this.computation.result?.report,
      openJsonEditor: (text) => (this.invalidJson = text),
    });
}
