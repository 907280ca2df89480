// Figures of the temperature field: a map of one layer, and a cross-section through all layers.
import type { HeatField, HeatMap, LayerFindings } from "#wasm";
import type { ReportOf } from "../../engine/types";
import { number } from "../../format";
import type { Figure } from "../../plots/figure";
import { degrees } from "../../units";
import { describeBlock, hottestBlockText, labelsOf } from "./block-map";
import { blockTable } from "./blocks";
import { boxOf, type Box } from "./layers";

/** The cross-section's height divided by its width. */
const SECTION_ASPECT = 0.7;

/** A temperature field and the report of the same scenario. */
export interface SolvedField {
  report: ReportOf<"chip">;
  field: HeatField;
}

const cellCentres = (edges: number[]): number[] =>
  edges.slice(1).map((edge, cell) => (edge + (edges[cell] ?? 0)) / 2);
const extent = (edges: number[]): [number, number] => [edges[0] ?? 0, (edges.at(-1) ?? 0) - (edges[0] ?? 0)];

export function layerName({ thickness, powered }: LayerFindings, layer: number): string {
  return `Layer ${layer}: ${number(1e6 * thickness, 3)} µm${powered ? ", powered" : ""}`;
}

function hottestPoint(
  { x, y, faces }: HeatField,
  layer: number,
): { x: number; y: number; row: number; kelvin: number } {
  const face = faces[layer] ?? [];
  const cell = face.reduce((best, kelvin, other) => (kelvin > (face[best] ?? 0) ? other : best), 0);
  const [column, row] = [Math.floor(cell / (y.length - 1)), cell % (y.length - 1)];
  return { x: cellCentres(x)[column] ?? 0, y: cellCentres(y)[row] ?? 0, row, kelvin: face[cell] ?? 0 };
}

export function hottestLayer({ report: { blocks } }: SolvedField): number {
  return blocks.reduce((a, b) => (b.kelvin > a.kelvin ? b : a)).layer ?? 0;
}

/** Returns a colour scale that spans all layers of a stack, so that it is the same whichever layer is shown. */
function scaleOf({ report, field }: SolvedField): HeatMap["scale"] {
  const all = report.blocks[0]?.layer === undefined ? [] : field.faces.flat();
  const include =
    all.length > 0 ? [all.reduce((a, b) => Math.min(a, b)), all.reduce((a, b) => Math.max(a, b))] : [];
  return {
    label: (report.heat?.transient ?? report.mission) ? "Mean temperature (K)" : "Temperature (K)",
    include,
  };
}

export function layerMap(solved: SolvedField, layer: number): Figure {
  const { report, field } = solved;
  const blocks = report.blocks.filter((block) => (block.layer ?? 0) === layer);
  const [[left, width], [bottom, height], peak] = [
    extent(field.x),
    extent(field.y),
    hottestPoint(field, layer),
  ];
  const values = blocks.map(({ kelvin }) => kelvin);
  const bounds: Box = [left, bottom, width, height];
  return {
    title: "Floorplan",
    caption: `${hottestBlockText(report.blocks)} The ring marks this map's hottest point, at ${degrees(peak.kelvin)}.`,
    picture: {
      heatMap: {
        boxes: blocks.map(boxOf),
        values,
        ...labelsOf(blocks, values),
        scale: scaleOf(solved),
        field: { bounds, x: cellCentres(field.x), y: cellCentres(field.y), values: field.faces[layer] ?? [] },
        mark: [peak.x, peak.y],
      },
    },
    describeCell: (index) => describeBlock(blocks[index]),
    table: () => blockTable(report.blocks),
  };
}

/** Returns the cross-section along x through the hottest point of layer `chosen`. */
export function crossSection(solved: SolvedField, chosen: number): Figure {
  const { report, field } = solved;
  const [layers, [left, width], { row, y }] = [
    report.heat?.layers ?? [],
    extent(field.x),
    hottestPoint(field, chosen),
  ];
  const [x, rows, step] = [
    cellCentres(field.x),
    field.y.length - 1,
    (SECTION_ASPECT * width) / layers.length,
  ];
  const profiles = field.faces.map((face) => x.map((_, column) => face[column * rows + row] ?? 0));
  const peaks = profiles.map((face) => Math.max(...face));
  const drop = (layer: number): number => (peaks[layer] ?? 0) - (peaks[layer + 1] ?? 0);
  const steepest = layers.reduce((best, _, layer) => (drop(layer) > drop(best) ? layer : best), 0);
  const fromBelow = profiles.toReversed();
  return {
    title: "Section through the stack",
    caption: `A cut at y = ${number(1e3 * y, 3)} mm, with the sink below and the layers not to scale. The peak falls most in layer ${steepest}, by ${drop(steepest).toFixed(1)} K.`,
    picture: {
      heatMap: {
        boxes: layers.map((_, layer) => [left, (layers.length - 1 - layer) * step, width, step]),
        values: peaks.slice(0, -1),
        labels: layers.map(layerName),
        scale: scaleOf(solved),
        field: {
          bounds: [left, 0, width, layers.length * step],
          x,
          y: fromBelow.map((_, face) => face * step),
          values: x.flatMap((_, column) => fromBelow.map((face) => face[column] ?? 0)),
        },
        chosen,
      },
    },
    describeCell: (layer) => [
      layers.map(layerName)[layer] ?? "",
      `${number(layers[layer]?.conductivity ?? 0, 3)} W/(m·K)`,
      `Up to ${degrees(peaks[layer] ?? 0)}`,
    ],
    table: () => ({
      columns: ["Layer", "Thickness (µm)", "Conductivity (W/(m·K))", "Peak in this cut (K)"],
      rows: layers.map(({ thickness, conductivity }, layer) => [
        layer,
        1e6 * thickness,
        conductivity,
        peaks[layer] ?? null,
      ]),
    }),
  };
}
