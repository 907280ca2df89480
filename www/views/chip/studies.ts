// The REST paper's two studies on the synthetic chip: router placement, and the error from ignoring the network.
import type { Chart } from "#wasm";
import { html, type TemplateResult } from "lit";
import { property } from "lit/decorators.js";
import { defineOnce, PartElement } from "../../part-element";
import { evaluate } from "../../engine/evaluate";
import { ScenarioError, type ReportOf } from "../../engine/types";
import { change } from "../../format";
import type { Figure } from "../../plots/figure";
import { figureCard } from "../../plots/figure-element";
import { edited, unchecked } from "../../scenario/draft";
import { MEAN_ONLY } from "../aim";
import { SideRun } from "../side-run";
import type { CardContext } from "../view";

const SIDES = [2, 4, 8];

/** Mean lifetimes for one chip size. Absent for a size that the engine rejects as too hot or too large. */
interface Lives {
  side: number;
  top: number;
  withoutNetwork: number;
}

/** Returns a bar chart of the `compared` lifetime's relative change from that with the routers at the side. */
function bars(
  title: string,
  caption: string,
  found: (Lives | undefined)[],
  compared: keyof Lives,
  label: string,
): Figure {
  const points = found.flatMap((lives, x) => (lives ? [{ x, y: lives[compared] / lives.side - 1 }] : []));
  const x = {
    label: "Cores",
    names: SIDES.map((side) => String(side * side)),
    include: [-0.55, SIDES.length - 0.45],
  };
  const missing = found.includes(undefined) ? " A size that would be too hot or too large is left out." : "";
  const chart: Chart = {
    x,
    y: { label, percent: true, include: [0] },
    series: [{ name: label, style: 0, mark: "bars", points }],
  };
  return { title, caption: caption + missing, picture: { chart } };
}

class RouterStudies extends PartElement {
  @property({ attribute: false }) context!: CardContext<ReportOf<"chip">>;
  private readonly run = new SideRun<(Lives | undefined)[]>(this);

  protected override willUpdate(): void {
    const { settled, scenario } = this.context;
    this.run.follow(settled, false, async (signal, show) => {
      const solve = (side: number, routerPosition: string): Promise<ReportOf<"chip">> => {
        const changes = {
          "synthetic.rows": side,
          "synthetic.cols": side,
          "synthetic.routerPosition": routerPosition,
        };
        return evaluate(
          unchecked<"chip">(
            edited(scenario, { ...changes, degradation: undefined, solver: undefined, ...MEAN_ONLY }),
          ),
          { signal },
        );
      };
      const found: (Lives | undefined)[] = [];
      for (const size of SIDES) {
        try {
          const [side, top] = [await solve(size, "side"), await solve(size, "top")];
          found.push({
            side: side.mttf.value,
            top: top.mttf.value,
            withoutNetwork: side.mttfWithoutRouters ?? NaN,
          });
        } catch (error) {
          if (!(error instanceof ScenarioError)) throw error;
          found.push(undefined);
        }
        show(found.length / SIDES.length);
      }
      return found;
    });
  }

  protected override render(): TemplateResult {
    const found = this.run.output ?? [];
    const changes = (key: keyof Lives): string =>
      found.flatMap((lives) => (lives ? change(lives[key], lives.side) : [])).join(", ") || "…";
    const placement = bars(
      "Where the router sits",
      `A router on top changes the life by ${changes("top")}. The paper also finds a small effect.`,
      found,
      "top",
      "Life, top against side",
    );
    const network = bars(
      "Leaving the network out",
      `Without the routers and their heat, the life seems ${changes("withoutNetwork")}. The paper finds up to +60%.`,
      found,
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
