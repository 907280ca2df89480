// The card that calibrates the chip model from stress test results.
import { html, nothing, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import type { ReportOf } from "../../engine/types";
import { splitUnit } from "../../form/parse-number";
import { errorText, inputOf } from "../../form/parts";
import { parseQuantity } from "../../form/quantity";
import { defineOnce, LightDomElement } from "../../light-dom-element";
import { listAt, valueAt, type Draft } from "../../scenario/draft";
import { fieldAt, rangeAt } from "../../scenario/fields";
import type { CardContext } from "../view";

const CHIP = { model: "chip" };
const AREA = "calibration.area";

/** Parses an area, in mm² if it has no unit. Returns it in m², or an error message. */
function readArea(text: string): number | string {
  const field = fieldAt(CHIP, AREA);
  if (!field || text.trim() === "") return "Give the area, as in 25 or 0.8 cm².";
  const { value, typed } = parseQuantity(field, "", splitUnit(text) ? text : `${text} mm2`);
  const { min, max } = rangeAt(CHIP, AREA);
  if (typeof value !== "number") return typed.parseError?.replace(" mm2", "") ?? "This is no area.";
  return value >= min && value <= max ? value : `It must be from ${1e6 * min} to ${1e6 * max} mm².`;
}

/** Returns the changes that replace the chip's mechanisms and constants. Fatigue, calibrated separately, is kept. */
function calibrationChanges(chip: Draft, tested: Draft, area: number, requirement: Draft[string]): Draft {
  const keepsFatigue = listAt(chip, "mechanisms").includes("fatigue");
  return {
    ...tested,
    mechanisms: [...listAt(tested, "mechanisms"), ...(keepsFatigue ? ["fatigue"] : [])],
    "constants.fatigue": keepsFatigue ? valueAt(chip, "constants.fatigue") : undefined,
    [AREA]: area,
    convention: undefined,
    requirement: chip.requirement ?? requirement,
  };
}

class UseForFloorplanElement extends LightDomElement {
  @property({ attribute: false }) context!: CardContext<ReportOf<"qualification">>;
  @state() private area = "";
  @state() private error = "";

  private readonly calibrate = (): void => {
    const { report, scenario, switchModel: switchModel } = this.context;
    const area = readArea(this.area);
    this.error = typeof area === "string" ? area : "";
    if (typeof area === "string") this.querySelector("input")?.focus();
    else
      switchModel("chip", (chip) =>
        calibrationChanges(chip, report.forChip as Draft, area, scenario.requirement),
      );
  };

  private controls(): TemplateResult {
    return html`<div class="controls">
        <label
          >Area of the tested die (mm²)
          <input
            type="text"
            class="number"
            aria-invalid=${this.error !== ""}
            aria-describedby=${this.error ? "tested-area-error" : nothing}
            .value=${this.area}
            @input=${(event: Event) => (this.area = inputOf(event).value)}
            @keydown=${({ key }: KeyboardEvent) => key === "Enter" && this.calibrate()}
        /></label>
        <button type="button" ?disabled=${!this.context.settled} @click=${this.calibrate}>
          Use for a floorplan
        </button>
      </div>
      ${errorText("tested-area", this.error ? [this.error] : [])}`;
  }

  protected override render(): TemplateResult {
    const { report, apply } = this.context;
    const note = report.forChip
      ? `Gives the Floorplan tab this ${report.isBound ? "bound" : "fit"}, with its energy and shape, in place of its own calibration and mechanisms. It keeps its own requirement, if it has one. More silicon has more places to fail, so it needs the area that was tested.`
      : "A chip's blocks have Weibull lives, so a lognormal fit does not carry over.";
    return html`<section class="card padded offer">
      <h2>From these tests to your own chip</h2>
      <p class="note">${note}</p>
      ${
        report.forChip
          ? this.controls()
          : html`<div class="controls">
              <button type="button" @click=${() => apply({ life: { kind: "weibull" } })}>
                Fit a Weibull life
              </button>
            </div>`
      }
    </section>`;
  }
}

defineOnce("corelife-use-for-floorplan", UseForFloorplanElement);
