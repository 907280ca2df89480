// The best split of extra cores between active and spare.
import type { Design, DesignSearch, Estimate, Series } from "#wasm";
import { html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { defineOnce, LightDomElement } from "../../light-dom-element";
import { evaluate } from "../../engine/evaluate";
import type { ReportOf } from "../../engine/types";
import { options } from "../../form/choices";
import { inputOf } from "../../form/parts";
import { change, count, countWithNoun, estimate, number } from "../../format";
import type { Figure } from "../../plots/figure";
import { figureCard } from "../../plots/figure-element";
import { withChanges, numberAt, asScenario } from "../../scenario/draft";
import {
  objectiveOf,
  objectiveSwitch,
  objectiveLabel,
  objectivePhrase,
  objectiveOnly,
  type Aim,
} from "../objective";
import { convert, convertEstimate, shownUnit, timeText } from "../../units";
import { BackgroundTask } from "../background-task";
import type { CardContext } from "../view";

const BUDGETS = [1, 2, 3, 4, 5, 6, 8, 12, 16, 24, 32, 48, 64];

const splitLabel = ({ active, spares }: Design): string => `${count(active)} active + ${count(spares)} spare`;

const objectiveValue = ({ ppmLife, mttf }: Design): Estimate => ppmLife ?? mttf;

/** Plots the lifetime of each split: the time to `ppm` if that was the search's objective, or else the mean. */
function splitFigure(search: DesignSearch | undefined, unit: string, ppm: number | undefined): Figure {
  const { designs = [], best, steps = [] } = search ?? {};
  const splits = designs.filter(({ extraCores }) => extraCores === best?.extraCores);
  const publishedData = splits.flatMap(({ spares, published }) =>
    published.slice(0, 1).map(({ mttf }) => ({ x: spares, y: mttf })),
  );
  const series: Series[] = [
    {
      name: objectiveLabel(ppm),
      mark: "lineAndDots",
      style: 0,
      points: splits.map((design) => {
        const { value, low, high } = objectiveValue(design);
        return { x: design.spares, y: value, low, high };
      }),
    },
  ];
  const source = splits.find(({ published }) => published.length > 0)?.published[0]?.source;
  if (source && ppm === undefined)
    series.push({ name: `As printed in ${source}`, mark: "dots", style: 1, points: publishedData });
  const worst = Math.min(...splits.map((design) => objectiveValue(design).value));
  return {
    title: "Active or spare?",
    caption: best
      ? `The best use of ${countWithNoun(best.extraCores, "extra core")} is ${splitLabel(best)}: a ${objectivePhrase(ppm)} of ${estimate(convertEstimate(objectiveValue(best), unit))} ${shownUnit(unit)}, ${change(objectiveValue(best).value, worst)} on the worst split.` +
        (steps.at(-1)?.tied ? " Another split is as good, to within the uncertainty." : "")
      : "Every way to split the extra cores between working from the start and waiting as spares.",
    picture: {
      chart: {
        x: {
          label: "Extra cores kept as spares",
          whole: true,
          include: [-0.25, (best?.extraCores ?? 4) + 0.25],
        },
        y: { label: `${objectiveLabel(ppm)} (${unit})` },
        series,
        rules: best ? [{ label: "Best", at: best.spares }] : [],
      },
    },
    table: () => ({
      columns: [
        "Extra cores",
        "Active",
        "Spares",
        `${objectiveLabel(ppm)} (${unit})`,
        `Low (${unit})`,
        `High (${unit})`,
        `Published (${unit})`,
      ],
      rows: designs.map((design) => {
        const { value, low, high } = objectiveValue(design);
        const publishedData = ppm === undefined ? design.published[0]?.mttf : undefined;
        return [design.extraCores, design.active, design.spares, value, low, high, publishedData ?? null];
      }),
    }),
  };
}

function gainFigure(search: DesignSearch | undefined, unit: string, ppm: number | undefined): Figure {
  const steps = search?.steps ?? [];
  const [first, last] = [steps[1], steps.at(-1)];
  return {
    title: "What each further core buys",
    caption:
      `The ${objectivePhrase(ppm)} gained by one more core, each time with the best split.` +
      (first && last && last !== first
        ? ` The first adds ${timeText(first.gain, unit, 3)}, and the last ${number(convert(last.gain, unit), 3)}.`
        : ""),
    picture: {
      chart: {
        x: { label: "Extra core", whole: true },
        y: { label: `Life gained (${unit})`, include: [0] },
        series: [
          {
            name: "Life gained",
            mark: "bars",
            style: 0,
            points: steps.slice(1).map(({ design, gain }) => ({ x: design.extraCores, y: gain })),
          },
        ],
      },
    },
    table: () => ({
      columns: ["Extra cores", "Best split", `${objectiveLabel(ppm)} (${unit})`, `Gain (${unit})`],
      rows: steps.map(({ design, gain }) => [
        design.extraCores,
        splitLabel(design),
        objectiveValue(design).value,
        gain,
      ]),
    }),
  };
}

/** Shows the scenario's own design search if it has one, and otherwise runs one in the background. */
class DesignSearchElement extends LightDomElement {
  @property({ attribute: false }) context!: CardContext<ReportOf<"redundancy">>;
  @state() private chosen: number | undefined;
  @state() private chosenAim: Aim | undefined;
  private readonly run = new BackgroundTask<DesignSearch | undefined>(this);

  private get budget(): number {
    const { designSearch, sojourn } = this.context.report;
    return designSearch?.best.extraCores ?? this.chosen ?? Math.min(sojourn.length - 1 || 4, 8);
  }

  protected override willUpdate(changed: PropertyValues): void {
    const { settled, scenario, report } = this.context;
    const aim = objectiveOf(scenario, this.chosenAim);
    // The search ignores the chip's own size, so use the smallest chip, which is the quickest to solve.
    const minimalChip = {
      cores: scenario.required,
      active: undefined,
      ...objectiveOnly(aim, scenario),
    };
    const search = asScenario<"redundancy">(
      withChanges(scenario, { ...minimalChip, designSearch: { extraCores: this.budget, aim } }),
    );
    this.run.update(
      report.designSearch ? undefined : settled,
      changed.has("chosen") || changed.has("chosenAim"),
      async (signal, reportProgress) => {
        const result = await evaluate(search, {
          signal,
          onProgress: ({ fraction }) => reportProgress(fraction),
        });
        return result.designSearch;
      },
    );
  }

  protected override render(): TemplateResult {
    const { report, dark, apply, scenario } = this.context;
    const search = report.designSearch ?? this.run.output;
    const choose = (event: Event): void => {
      this.chosen = Number(inputOf(event).value);
      if (report.designSearch) apply({ "designSearch.extraCores": this.chosen });
    };
    const budgets = [...new Set([...BUDGETS, this.budget])]
      .sort((a, b) => a - b)
      .map((budget) => ({ value: String(budget), label: String(budget) }));
    const best = search && { cores: search.best.active + search.best.spares, active: search.best.active };
    const inUse = best?.cores === scenario.cores && best?.active === (scenario.active ?? scenario.cores);
    const stale = !report.designSearch && this.run.stale;
    const ppm = search?.best.ppmLife && numberAt(scenario, "requirement.ppm");
    const aim = report.designSearch ? (ppm ? "ppmLife" : "meanLife") : objectiveOf(scenario, this.chosenAim);
    const chooseAim = (chosen: Aim): void => {
      this.chosenAim = chosen;
      if (report.designSearch) apply({ "designSearch.aim": chosen });
    };
    const controls = html`<div class="controls">
      <label
        >Extra cores
        <select @change=${choose}>
          ${options(budgets, String(this.budget))}
        </select></label
      >
      ${objectiveSwitch(scenario, report, aim, chooseAim)}
      ${best ? html`<button type="button" ?disabled=${inUse || stale} @click=${() => apply(best)}>${inUse ? "Best split in use" : "Use the best split"}</button>` : nothing}
      ${this.run.status("the design search")}
    </div>`;
    return html`<div class="pair ${stale ? "waiting" : ""}">
      ${figureCard(splitFigure(search, report.timeUnit, ppm), dark, controls)}
      ${figureCard(gainFigure(search, report.timeUnit, ppm), dark)}
    </div>`;
  }
}

defineOnce("corelife-design-search", DesignSearchElement);
