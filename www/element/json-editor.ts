// The scenario as editable JSON, for pasting and for fixing what the form cannot show.
import { html, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import { asError } from "../engine/types";
import { errorText, inputOf, expandIf } from "../form/parts";
import { leaves, mapLeaves, type Draft } from "../scenario/draft";
import { parseScenario } from "../scenario/files";
import { defineOnce, LightDomElement } from "../light-dom-element";

const MAX_SHOWN_LENGTH = 2000;
const FILE_PLACEHOLDER = "(the file that is loaded)";

class JsonEditor extends LightDomElement {
  @property({ attribute: false }) scenario: Draft = {};
  @property({ attribute: false }) load: (scenario: Draft) => void = () => undefined;
  /** Text that could not be parsed, shown here to be corrected. */
  @property({ attribute: false }) broken: string | undefined;
  @state() private text: string | undefined;
  @state() private error = "";
  @state() private open = false;

  /** Large files by path. The text shows a placeholder for each, which is replaced again on Apply. */
  private get files(): Draft {
    return Object.fromEntries(
      leaves(this.scenario).filter(
        ([, value]) =>
          value instanceof Blob || (typeof value === "string" && value.length > MAX_SHOWN_LENGTH),
      ),
    );
  }

  private get displayText(): string {
    const { files } = this;
    const short = mapLeaves(this.scenario, (value, path) =>
      Object.hasOwn(files, path) ? FILE_PLACEHOLDER : value,
    );
    return this.text ?? this.broken ?? JSON.stringify(short, null, 2);
  }

  private readonly apply = (): void => {
    try {
      const [parsed, files] = [parseScenario(this.displayText), this.files];
      this.load(mapLeaves(parsed, (value, path) => (value === FILE_PLACEHOLDER ? files[path] : value)));
      [this.text, this.error] = [undefined, ""];
    } catch (thrown) {
      this.error = asError(thrown).message;
    }
  };

  protected override render(): TemplateResult {
    const onToggle = (event: Event): void => {
      this.open = (event.target as HTMLDetailsElement).open;
    };
    return html`<details class="section" ${expandIf(this.broken !== undefined)} @toggle=${onToggle}>
      <summary>Scenario as JSON</summary>
      <textarea
        rows="14"
        spellcheck="false"
        aria-label="Scenario as JSON"
        .value=${live(this.open ? this.displayText : "")}
        @input=${(event: Event) => (this.text = inputOf(event).value)}
      ></textarea>
      ${errorText("json", this.error ? [this.error] : [])}
      <button type="button" ?disabled=${(this.text ?? this.broken) === undefined} @click=${this.apply}>
        Apply
      </button>
    </details>`;
  }
}

defineOnce("corelife-json-editor", JsonEditor);
