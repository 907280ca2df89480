// The result of a search for extra or spare tiles, as a sentence and a chart.
import type { Estimate, Placement, Series, SpareSearch } from "#wasm";
import type { ReportOf } from "../../engine/types";
import { countWithNoun, halfWidth, interval, number, percent } from "../../format";
import type { Figure } from "../../plots/figure";
import { convertEstimate, shownUnit, timeText } from "../../units";
import { objectiveLabel, objectivePhrase } from "../objective";

const isSpareSearch = (search: SpareSearch | undefined): boolean => search?.find === "spares";

/** Returns a warning if the search meets its target only because the spares' work is dropped, not redistributed. */
export function equalWorkWarning({ atEqualWork, best }: SpareSearch): string | undefined {
  if (!atEqualWork?.flips) return undefined;
  const other = atEqualWork.met
    ? `it takes ${countWithNoun(atEqualWork.best.spareTiles.length, "spare")}`
    : "no number of spares will do";
  return `The search meets its target only by dropping ${number(best.droppedWatts, 3)} W of work: at equal work, ${other}.`;
}

function extraTilesAdvice({ extra, spareTiles }: Placement): string {
  const waiting = spareTiles.join("; ");
  if (extra === 0) return "";
  if (spareTiles.length === 0) return extra === 1 ? " It should work." : " They should all work.";
  if (spareTiles.length === extra) return ` ${extra === 1 ? "It" : "They"} should wait, at ${waiting}.`;
  return ` Of those, ${spareTiles.length} should wait, at ${waiting}.`;
}

function bestDesignText(search: SpareSearch): string {
  const { met, best } = search;
  if (isSpareSearch(search)) {
    const where = best.spareTiles.length > 0 ? ` (${best.spareTiles.join("; ")})` : "";
    return `${met ? "The fewest that will do:" : "Out of reach. The best is"} ${countWithNoun(best.spareTiles.length, "spare")}${where}.`;
  }
  const extraText = `${best.extra === 0 ? "none" : best.extra} of the ${best.extra + best.required} tiles`;
  const lead = met
    ? `At equal work, ${extraText} must be extra.`
    : `Out of reach. The longest life has ${extraText} extra.`;
  return lead + extraTilesAdvice(best);
}

export function searchSummary(search: SpareSearch): string {
  const { target, best, conclusive } = search;
  const outcome = target.reliability
    ? `${percent(best.reliability.value)} ± ${percent(halfWidth(best.reliability), 1)} still working`
    : `a ${objectivePhrase(target.ppm)} of ${interval(convertEstimate(best.ppmLife ?? best.mttf, "years"))} ${shownUnit("years")}`;
  const dropped =
    best.droppedWatts > 0
      ? `Part of the gain is that ${number(best.droppedWatts, 3)} W of work is dropped.`
      : "";
  const caveat = conclusive ? "" : " That is too close to the target to be sure.";
  return `${bestDesignText(search)} ${equalWorkWarning(search) ?? dropped} Fresh trials confirm ${outcome}.${caveat}`;
}

/** Returns the chart of a search's results. Without a `search`, it shows only the current chip. */
export function searchFigure(
  search: SpareSearch | undefined,
  { mttf, requirement, degradation, tileCount = 0 }: ReportOf<"chip">,
  targetsPpm: boolean,
): Figure {
  const { life = 0, reliability } = search?.target ?? {};
  const ppm = search ? search.target.ppm : targetsPpm ? requirement?.ppm : undefined;
  const currentLife = ppm === undefined ? mttf : requirement?.ppm === ppm ? requirement.life : undefined;
  const findsSpares = isSpareSearch(search);
  const count = (step: Placement): number => (findsSpares ? step.spareTiles.length : step.extra);
  const objective = (step: Placement): Estimate =>
    reliability ? step.reliability : (step.ppmLife ?? step.mttf);
  const curve = (name: string, style: number, mark: Series["mark"], steps: Placement[] = []): Series[] => {
    const points = steps.map((step) => ({ x: count(step), y: objective(step).value }));
    return points.length > 0 ? [{ name, style, mark, points }] : [];
  };
  const tiles = degradation?.tiles.length ?? tileCount;
  const currentCount = findsSpares
    ? (degradation?.spareTiles.length ?? 0)
    : tiles - (degradation?.required ?? tiles);
  const current: Series = {
    name: "This chip",
    style: 1,
    mark: "dots",
    points: currentLife ? [{ x: currentCount, y: currentLife.value }] : [],
  };
  const mixed = search?.steps.filter(
    ({ extra, spareTiles }) => spareTiles.length > 0 && spareTiles.length < extra,
  );
  const label = reliability ? `Working at ${timeText(life, "years")}` : `${objectiveLabel(ppm)} (years)`;
  return {
    title: findsSpares ? "How many spares, and where?" : "How many tiles must be extra?",
    caption: findsSpares
      ? "The scenario's own search: tiles are made spares one by one, and the cores needed stay as given. Search asks for extra tiles instead."
      : "The floorplan and its total work stay as they are. The chip can lose its extra tiles and live on; until then they either share the work or wait, switched off.",
    picture: {
      chart: {
        x: {
          label: findsSpares ? "Spare tiles" : "Extra tiles",
          whole: true,
          include: [0, Math.min(4, tiles - 1)],
        },
        y: { label, percent: Boolean(reliability), include: reliability ? [] : [0] },
        series: [
          ...(findsSpares
            ? curve("Best placement", 0, "lineAndDots", search?.steps)
            : curve("Some wait", 3, "dots", mixed)),
          ...curve("All wait", 0, "lineAndDots", search?.allWaiting),
          ...curve("All work", 2, "lineAndDots", search?.allWorking),
          ...(reliability ? [] : [current]),
        ],
        rules: search ? [{ label: "Target", at: reliability ?? life, horizontal: true }] : [],
      },
    },
    table: () => ({
      columns: [findsSpares ? "Spares" : "Extra tiles", "Best to wait", label],
      rows: (search?.steps ?? []).map((step) => [
        count(step),
        step.spareTiles.join("; "),
        objective(step).value,
      ]),
    }),
  };
}
