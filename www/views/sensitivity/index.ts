// The sensitivity card: ranks the inputs, and a chip's blocks, by their effect on the lifetime.
import { html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { sensitivity } from "../../engine/sensitivity";
import { countWithNoun } from "../../format";
import { defineOnce, LightDomElement } from "../../light-dom-element";
import { toCsv } from "../../plots/csv";
import { withChanges, numberAt, asScenario, type Draft } from "../../scenario/draft";
import { download } from "../../scenario/files";
import {
  coarsened,
  objectiveOf,
  objectiveSwitch,
  objectivePhrase,
  objectiveOnly,
  type Aim,
} from "../objective";
import { BackgroundTask } from "../background-task";
import type { SweepOptions } from "../sweep";
import type { Card, CardContext } from "../view";
import { largestGainText, rankingOf, rankingTable, tornado, type Ranking } from "./tornado";

const COLLAPSED_ROWS = 8;
const PRECISION = 0.002;
const TAIL_PRECISION = 0.05;

type SensitivityOptions = Pick<SweepOptions, "skipWork" | "lowPrecision">;

function withFastSettings(scenario: Draft, aim: Aim, { skipWork, lowPrecision }: SensitivityOptions): Draft {
  return withChanges(scenario, {
    ...objectiveOnly(aim, scenario),
    ...coarsened(scenario, PRECISION, TAIL_PRECISION),
    ...skipWork,
    ...lowPrecision?.changes(scenario),
  });
}

class SensitivityElement extends LightDomElement {
  @property({ attribute: false }) context!: CardContext;
  @property({ attribute: false }) plan!: SensitivityOptions;
  @state() private chosenAim: Aim | undefined;
  @state() private showsAll = false;
  /** The `settled` signal of the last result for which the card was visible. The costly analysis runs only then. */
  @state() private visibleFor: AbortSignal | undefined;
  @state() private isOnScreen = false;
  private readonly run = new BackgroundTask<Ranking>(this);
  private readonly observer = new IntersectionObserver(
    (entries) => (this.isOnScreen = entries.at(-1)?.isIntersecting ?? false),
    { rootMargin: "200px" },
  );

  constructor() {
    super();
    // The review sheet needs the ranking even if the card is off screen.
    this.addEventListener("wanted", () => (this.visibleFor = this.context.settled));
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.observer.observe(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.observer.disconnect();
  }

  protected override willUpdate(changed: PropertyValues): void {
    const { scenario, settled } = this.context;
    const aim = objectiveOf(scenario, this.chosenAim);
    if (this.isOnScreen) this.visibleFor = settled;
    this.run.update(
      this.visibleFor === settled ? settled : undefined,
      changed.has("chosenAim"),
      async (signal, reportProgress) => {
        const onProgress = ({ fraction }: { fraction: number }): void => reportProgress(fraction);
        return rankingOf(
          await sensitivity(asScenario(withFastSettings(scenario, aim, this.plan)), {
            aim,
            signal,
            onProgress,
          }),
          scenario,
        );
      },
    );
  }

  private renderRanking(ranking: Ranking): TemplateResult {
    const { inputs, blocks, omitted } = ranking;
    const apply = this.run.stale ? undefined : this.context.apply;
    const isRough = [...inputs, ...blocks].some(({ bars }) => bars.some(({ isRough }) => isRough));
    const save = (): void =>
      download("what-matters-most.csv", new Blob([toCsv(rankingTable(ranking))], { type: "text/csv" }));
    const more = html`<button
      type="button"
      class="quiet"
      aria-expanded=${this.showsAll}
      @click=${() => (this.showsAll = !this.showsAll)}
    >
      All ${inputs.length} inputs
    </button>`;
    return html`<p class="lead">${largestGainText(inputs, "Of what can be chosen, the most is won with")}</p>
      ${tornado(this.showsAll ? inputs : inputs.slice(0, COLLAPSED_ROWS), apply)}
      <div class="tools">
        <span>${inputs.length > COLLAPSED_ROWS ? more : nothing}</span>
        <button type="button" class="quiet" aria-label="What matters most as CSV" @click=${save}>CSV</button>
      </div>
      ${
        blocks.length > 0
          ? html`<h3>Blocks to cool</h3>
              <p class="lead">${largestGainText(blocks, "It pays most to cool")}</p>
              ${tornado(blocks, apply)}`
          : nothing
      }
      <p class="note">
        ${isRough ? "≈ marks a change that is smaller than the error of sampling one life. The runs share their random numbers, so it is a fair guide." : ""}
        ${omitted > 0 ? `${countWithNoun(omitted, "more number")} in long lists had to be left out.` : ""}
      </p>`;
  }

  protected override render(): TemplateResult {
    const { scenario, report } = this.context;
    const aim = objectiveOf(scenario, this.chosenAim);
    const life = objectivePhrase(aim === "ppmLife" ? numberAt(scenario, "requirement.ppm") : undefined);
    const isWaiting = this.run.stale && this.visibleFor === this.context.settled;
    return html`<section
      class="card padded ranking ${isWaiting ? "waiting" : this.run.stale ? "outdated" : ""}"
    >
      <div class="controls">
        <h2>What matters most</h2>
        ${this.run.status("the ranking")}
      </div>
      <p class="note">
        What a realistic change in each input does to the ${report.isBound ? "bound on the " : ""}${life},
        while the others stay as they are.${this.plan.lowPrecision?.note(scenario)}
      </p>
      ${objectiveSwitch(scenario, report, aim, (chosen) => (this.chosenAim = chosen))}
      ${this.run.output ? this.renderRanking(this.run.output) : nothing}
    </section>`;
  }
}

defineOnce("corelife-sensitivity", SensitivityElement);

export function sensitivityCard(plan: SensitivityOptions = {}): Card {
  return {
    name: "sensitivity",
    height: 2,
    wide: true,
    render: (context) =>
      html`<corelife-sensitivity .context=${context} .plan=${plan}></corelife-sensitivity>`,
  };
}
