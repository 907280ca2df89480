// The sensitivity card: ranks the inputs, and a chip's blocks, by their effect on the lifetime.
import { html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { sensitivity } from "../../engine/sensitivity";
import { counted } from "../../format";
import { defineOnce, PartElement } from "../../part-element";
import { toCsv } from "../../plots/csv";
import { edited, numberAt, unchecked, type Draft } from "../../scenario/draft";
import { download } from "../../scenario/files";
import { aimOf, aimSwitch, lifeWords, onlyFor, type Aim } from "../aim";
import { SideRun } from "../side-run";
import type { SweepPlan } from "../sweep";
import type { Card, CardContext } from "../view";
import { bestChoice, rankingOf, rankingTable, tornado, type Ranking } from "./tornado";

const FIRST_ROWS = 8;
const PRECISION = 0.002;
const TAIL_PRECISION = 0.05;

type Plan = Pick<SweepPlan, "lighten" | "rough">;

function lighter(scenario: Draft, aim: Aim, { lighten, rough }: Plan): Draft {
  const noFiner = (path: string, least: number): Draft => ({
    [path]: Math.max(numberAt(scenario, path) ?? 0, least),
  });
  return edited(scenario, {
    ...onlyFor(aim, scenario),
    ...noFiner("solver.precision", PRECISION),
    ...noFiner("solver.tailPrecision", TAIL_PRECISION),
    ...lighten,
    ...rough?.changes(scenario),
  });
}

class SensitivityElement extends PartElement {
  @property({ attribute: false }) context!: CardContext;
  @property({ attribute: false }) plan!: Plan;
  @state() private chosenAim: Aim | undefined;
  @state() private showsAll = false;
  /** The `settled` signal of the last result for which the card was visible. The costly analysis runs only then. */
  @state() private seen: AbortSignal | undefined;
  @state() private isInSight = false;
  private readonly run = new SideRun<Ranking>(this);
  private readonly sight = new IntersectionObserver(
    (entries) => (this.isInSight = entries.at(-1)?.isIntersecting ?? false),
    { rootMargin: "200px" },
  );

  constructor() {
    super();
    // The review sheet needs the ranking even if the card is off screen.
    this.addEventListener("wanted", () => (this.seen = this.context.settled));
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.sight.observe(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.sight.disconnect();
  }

  protected override willUpdate(changed: PropertyValues): void {
    const { scenario, settled } = this.context;
    const aim = aimOf(scenario, this.chosenAim);
    if (this.isInSight) this.seen = settled;
    this.run.follow(
      this.seen === settled ? settled : undefined,
      changed.has("chosenAim"),
      async (signal, show) => {
        const onProgress = ({ fraction }: { fraction: number }): void => show(fraction);
        return rankingOf(
          await sensitivity(unchecked(lighter(scenario, aim, this.plan)), { aim, signal, onProgress }),
          scenario,
        );
      },
    );
  }

  private renderRanking(ranking: Ranking): TemplateResult {
    const { inputs, blocks, leftOut } = ranking;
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
    return html`<p class="lead">${bestChoice(inputs, "Of what can be chosen, the most is won with")}</p>
      ${tornado(this.showsAll ? inputs : inputs.slice(0, FIRST_ROWS), apply)}
      <div class="tools">
        <span>${inputs.length > FIRST_ROWS ? more : nothing}</span>
        <button type="button" class="quiet" aria-label="What matters most as CSV" @click=${save}>CSV</button>
      </div>
      ${
        blocks.length > 0
          ? html`<h3>Blocks to cool</h3>
              <p class="lead">${bestChoice(blocks, "It pays most to cool")}</p>
              ${tornado(blocks, apply)}`
          : nothing
      }
      <p class="note">
        ${isRough ? "≈ marks a change that is smaller than the error of sampling one life. The runs share their random numbers, so it is a fair guide." : ""}
        ${leftOut > 0 ? `${counted(leftOut, "more number")} in long lists had to be left out.` : ""}
      </p>`;
  }

  protected override render(): TemplateResult {
    const { scenario, report } = this.context;
    const aim = aimOf(scenario, this.chosenAim);
    const life = lifeWords(aim === "ppmLife" ? numberAt(scenario, "requirement.ppm") : undefined);
    const isWaiting = this.run.stale && this.seen === this.context.settled;
    return html`<section
      class="card padded ranking ${isWaiting ? "waiting" : this.run.stale ? "outdated" : ""}"
    >
      <div class="controls">
        <h2>What matters most</h2>
        ${this.run.status("the ranking")}
      </div>
      <p class="note">
        What a realistic change in each input does to the ${report.isBound ? "bound on the " : ""}${life},
        while the others stay as they are.${this.plan.rough?.note(scenario)}
      </p>
      ${aimSwitch(scenario, report, aim, (chosen) => (this.chosenAim = chosen))}
      ${this.run.output ? this.renderRanking(this.run.output) : nothing}
    </section>`;
  }
}

defineOnce("corelife-sensitivity", SensitivityElement);

export function sensitivityCard(plan: Plan = {}): Card {
  return {
    name: "sensitivity",
    height: 2,
    wide: true,
    render: (context) =>
      html`<corelife-sensitivity .context=${context} .plan=${plan}></corelife-sensitivity>`,
  };
}
