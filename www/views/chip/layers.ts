// Lays out a stack's layers side by side on a 2-D map.
import type { BlockFindings, HeatMap } from "#wasm";

export type Box = HeatMap["boxes"][0];

/** The gap between two layers, as a fraction of the die's size. */
const GAP = 0.08;

export const boxOf = ({ corner = [0, 0], size }: BlockFindings): Box => [...corner, ...size];

/** Translates each layer's boxes to its own cell of a grid, in row-major order. */
export function sideBySide(boxes: Box[], layers: number[]): Box[] {
  const used = [...new Set(layers)].sort((a, b) => a - b);
  if (used.length < 2) return boxes;
  const step = (axis: 0 | 1): number => {
    const start = boxes.reduce((min, box) => Math.min(min, box[axis]), Infinity);
    const end = boxes.reduce((max, box) => Math.max(max, box[axis] + box[axis === 0 ? 2 : 3]), -Infinity);
    return (1 + GAP) * (end - start);
  };
  const [stepX, stepY, columns] = [step(0), step(1), Math.ceil(Math.sqrt(used.length))];
  return boxes.map(([left, bottom, width, height], index) => {
    const cell = used.indexOf(layers[index] ?? 0);
    return [left + stepX * (cell % columns), bottom - stepY * Math.floor(cell / columns), width, height];
  });
}

export const boxesOf = (blocks: BlockFindings[]): Box[] =>
  sideBySide(
    blocks.map(boxOf),
    blocks.map(({ layer }) => layer ?? 0),
  );

/** Lays out tiles by layer. Tiles store no layer, so it is taken as the number of earlier tiles over their centre. */
export function tileBoxes(tiles: { bounds: Box }[]): Box[] {
  const [boxes, layers]: [Box[], number[]] = [tiles.map(({ bounds }) => bounds), []];
  for (const [left, bottom, width, height] of boxes) {
    const [x, y] = [left + width / 2, bottom + height / 2];
    const covers = ([l, b, w, h]: Box): boolean => l < x && x < l + w && b < y && y < b + h;
    layers.push(boxes.slice(0, layers.length).filter(covers).length);
  }
  return sideBySide(boxes, layers);
}

/** Returns a caption sentence, with a leading space, if the blocks are on several layers; otherwise "". */
export const sideBySideNote = (blocks: BlockFindings[]): string =>
  blocks.some(({ layer }) => layer !== blocks[0]?.layer)
    ? " The layers lie side by side, from the one farthest from the sink."
    : "";

export const blockLabel = ({ name, layer }: Pick<BlockFindings, "name" | "layer">): string =>
  layer === undefined ? name : `${name} (layer ${layer})`;
