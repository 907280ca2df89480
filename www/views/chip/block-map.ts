// A map on which each block has one colour.
import type { BlockFindings, HeatMap } from "#wasm";
import { number, percent } from "../../format";
import type { Figure } from "../../plots/figure";
import { blockTable } from "./blocks";
import { degrees } from "./degrees";
import { boxesOf, nameOf, sideBySideNote } from "./layers";

const MOST_LABELS = 400;

export const labelsOf = (blocks: BlockFindings[]): string[] =>
  blocks.length > MOST_LABELS ? [] : blocks.map(({ name }) => name);

export function describeBlock(block: BlockFindings | undefined): string[] {
  if (!block) return [];
  const { kelvin, failureShare, watts, leakageWatts } = block;
  const leaks = leakageWatts === undefined ? "" : `, and ${number(leakageWatts, 3)} W of leakage`;
  return [
    nameOf(block),
    `${degrees(kelvin)} on average`,
    `${percent(failureShare)} of first failures`,
    ...(watts === undefined ? [] : [`${number(watts)} W${leaks}`]),
  ];
}

export function hottestBlock(blocks: BlockFindings[]): string {
  const hottest = blocks.reduce((a, b) => (b.kelvin > a.kelvin ? b : a));
  return `The hottest block is ${nameOf(hottest)}, at ${degrees(hottest.kelvin)}.`;
}

export function blockMap(
  blocks: BlockFindings[],
  caption: string,
  scale: HeatMap["scale"],
  values: number[],
): Figure {
  return {
    title: "Floorplan",
    caption: caption + sideBySideNote(blocks),
    picture: { heatMap: { boxes: boxesOf(blocks), values, scale, labels: labelsOf(blocks) } },
    describeCell: (index) => describeBlock(blocks[index]),
    table: () => blockTable(blocks),
  };
}
