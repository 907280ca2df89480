// A heat map with one colour per block.
import type { BlockFindings, HeatMap } from "#wasm";
import { number, percent } from "../../format";
import type { Figure } from "../../plots/figure";
import { degrees } from "../../units";
import { blockTable } from "./blocks";
import { boxesOf, blockLabel, sideBySideNote } from "./layers";

const MAX_LABELS = 400;
const CALLOUTS = 3;

/** Returns the blocks' labels. Blocks with the highest `values` get callouts, so even small ones are named. */
export function labelsOf(
  blocks: BlockFindings[],
  values: number[],
  maxCallouts = CALLOUTS,
): Pick<HeatMap, "labels" | "callouts"> {
  const callouts = [...values.keys()]
    .sort((a, b) => (values[b] ?? 0) - (values[a] ?? 0))
    .slice(0, maxCallouts);
  const isNamed = (index: number): boolean => blocks.length <= MAX_LABELS || callouts.includes(index);
  return { labels: blocks.map(({ name }, index) => (isNamed(index) ? name : "")), callouts };
}

export function describeBlock(block: BlockFindings | undefined): string[] {
  if (!block) return [];
  const { kelvin, failureShare, watts, leakageWatts } = block;
  const leakageText = leakageWatts === undefined ? "" : `, and ${number(leakageWatts, 3)} W of leakage`;
  return [
    blockLabel(block),
    `${degrees(kelvin)} on average`,
    `${percent(failureShare)} of first failures`,
    ...(watts === undefined ? [] : [`${number(watts)} W${leakageText}`]),
  ];
}

export function hottestBlockText(blocks: BlockFindings[]): string {
  const hottest = blocks.reduce((a, b) => (b.kelvin > a.kelvin ? b : a));
  return `The hottest block is ${blockLabel(hottest)}, at ${degrees(hottest.kelvin)}.`;
}

export function blockMap(
  blocks: BlockFindings[],
  caption: string,
  scale: HeatMap["scale"],
  values: number[],
  callouts?: number,
): Figure {
  return {
    title: "Floorplan",
    caption: caption + sideBySideNote(blocks),
    picture: { heatMap: { boxes: boxesOf(blocks), values, scale, ...labelsOf(blocks, values, callouts) } },
    describeCell: (index) => describeBlock(blocks[index]),
    table: () => blockTable(blocks),
  };
}

export const temperatureMap = (blocks: BlockFindings[], callouts?: number): Figure =>
  blockMap(
    blocks,
    hottestBlockText(blocks),
    { label: "Mean temperature (K)" },
    blocks.map(({ kelvin }) => kelvin),
    callouts,
  );
