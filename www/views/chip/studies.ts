// The REST paper's two studies on the synthetic chip: router placement, and the error from ignoring the network.
import type { Chart } from "#wasm";
import { html, type TemplateResult } from "lit";
import { property } from "lit/decorators.js";
import { defineOnce, LightDomElement } from "../../light-dom-element";
import { evaluate } from "../../engine/evaluate";
import { ScenarioError, type ReportOf } from "../../engine/types";
import { change } from "../../format";
import type { Figure } from "../../plots/figure";
import { figureCard } from "../../plots/figure-element";
import { withChanges, asScenario } from "../../scenario/draft";
import { MEAN_ONLY } from "../objective";
import { BackgroundTask } from "../background-task";
import type { CardContext } from "../view";

const MESH_SIZES = [2, 4, 8];

/** Mean lifetimes for one chip size. Absent for a size that the engine rejects as too hot or too large. */
interface Lifetimes {
  side: number;
  top: number;
  withoutNetwork: number;
}

/** Returns a bar chart of the `compared` lifetime's relative change from that with the routers at the side. */
function bars(
  title: string,
  caption: string,
  results: (Lifetimes | undefined)[],
  compared: keyof Lifetimes,
  label: string,
): Figure {
  const points = results.flatMap((lifetimes, x) =>
    lifetimes ? [{ x, y: lifetimes[compared] / lifetimes.side - 1 }] : [],
  );
  const x = {
    label: "Cores",
    names: MESH_SIZES.map((side) => String(side * side)),
    include: [-0.55, MESH_SIZES.length - 0.45],
  };
  const missing = results.includes(undefined)
    ? " A size that would be too hot or too large is left out."
    : "";
  const chart: Chart = {
    x,
    y: { label, percent: true, include: [0] },
    series: [{ name: label, style: 0, mark: "bars", points }],
  };
  return { title, caption: caption + missing, picture: { chart } };
}

class RouterStudies extends LightDomElement {
  @property({ attribute: false }) context!: CardContext<ReportOf<"chip">>;
  private readonly run = new BackgroundTask<(Lifetimes | undefined)[]>(this);

  protected override willUpdate(): void {
    const { settled, scenario } = this.context;
    this.run.update(settled, false, async (signal, reportProgress) => {
      const solve = (side: number, routerPosition: string): Promise<ReportOf<"chip">> => {
        const changes = {
          "synthetic.rows": side,
          "synthetic.cols": side,
          "synthetic.routerPosition": routerPosition,
        };
        return evaluate(
          asScenario<"chip">(
            withChanges(scenario, { ...changes, degradation: undefined, solver: undefined, ...MEAN_ONLY }),
          ),
          { signal },
        );
      };
      const results: (Lifetimes | undefined)[] = [];
      for (const size of MESH_SIZES) {
        try {
          const [side, top] = [await solve(size, "side"), await solve(size, "top")];
          results.push({
            side: side.mttf.value,
            top: top.mttf.value,
            withoutNetwork: side.mttfWithoutRouters ?? NaN,
          });
        } catch (error) {
          if (!(error instanceof ScenarioError)) throw error;
          results.push(undefined);
        }
        reportProgress(results.length / MESH_SIZES.length);
      }
      return results;
    });
  }

  protected override render(): TemplateResult {
    const results = this.run.output ?? [];
    const changes = (key: keyof Lifetimes): string =>
      results.flatMap((lifetimes) => (lifetimes ? change(lifetimes[key], lifetimes.side) : [])).join(", ") ||
      "…";
    const placement = bars(
      "Where the router sits",
      `A router on top changes the life by ${changes("top")}. The paper also finds a small effect.`,
      results,
      "top",
      "Life, top against side",
    );
    const network = bars(
      "Leaving the network out",
      `Without the routers and their heat, the life seems ${changes("withoutNetwork")}. The paper finds up to +60%.`,
      results,
      "withoutNetwork",
      "Overestimate of life",
    );
    const status = html`<div class="controls">${this.run.status("the router studies")}</div>`;
    return html`<div class="pair ${this.run.stale ? "waiting" : ""}">
      ${figureCard(placement, this.context.dark, status)}${figureCard(network, this.context.dark)}
    </div>`;
  }
}

defineOnce("corelife-router-studies", RouterStudies);
