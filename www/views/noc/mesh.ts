// Draws the network's routers and links, with the faults injected so far.
import type { Event } from "#wasm";
import { svg, type TemplateResult } from "lit";
import type { ReportOf } from "../../engine/types";
import { countWithNoun } from "../../format";
import { listAt } from "../../scenario/draft";
import { eventPlayer, square } from "../event-player";
import type { CardContext } from "../view";

/** Routers drawn along each side. A larger mesh is cropped. */
const MAX_SIDE = 16;
const MAX_LAYERS = 6;
/** SVG path of half a link in each direction: -x, +x, -y, +y, -z, +z. Links between layers are diagonal. */
const HALF_LINKS = ["h-.5", "h.5", "v.5", "v-.5", "l-.36 .36", "l.36-.36"];
/** The gap between two layers, in drawing units. */
const GAP = 0.5;

export function meshCard(context: CardContext<ReportOf<"noc">>): TemplateResult {
  const sides = [0, 1, 2].map((axis) => Number(listAt(context.scenario, "mesh")[axis] ?? 1));
  const [sideX = 1, sideY = 1, sideZ = 1] = sides;
  const [columns, rows, layers] = [
    Math.min(sideX, MAX_SIDE),
    Math.min(sideY, MAX_SIDE),
    Math.min(sideZ, MAX_LAYERS),
  ];
  const layersPerRow = layers > 3 ? Math.ceil(layers / 2) : layers;
  const isCropped = columns * rows * layers < sideX * sideY * sideZ;
  const describe = ({ kind, module, direction }: Event): string =>
    ` The last struck ${context.report.modules[module ?? 0]?.name ?? ""}${kind === "masked" ? ", and did no harm" : typeof direction !== "number" ? "" : ", and broke a connection"}.`;

  return eventPlayer(context, (events, hasFailed) => {
    const faulty = new Set(events.map(({ unit }) => unit));
    const broken = new Set(
      events.filter(({ kind }) => kind === "fails").map(({ unit, direction }) => String([unit, direction])),
    );
    const last = events.at(-1);
    // Intact links share one SVG path, because thousands of elements would render too slowly to follow a slider.
    const [intactLinks, brokenLinks] = [[] as string[], [] as string[]];
    const routers = Array.from({ length: columns * rows * layers }, (_, index) => {
      const position = [
        index % columns,
        Math.floor(index / columns) % rows,
        Math.floor(index / (columns * rows)),
      ];
      const [x = 0, y = 0, z = 0] = position;
      const router = x + sideX * (y + sideY * z);
      const [left, top] = [
        (z % layersPerRow) * (columns + GAP) + x + 0.5,
        Math.floor(z / layersPerRow) * (rows + GAP) + rows - y - 0.5,
      ];
      HALF_LINKS.forEach((halfLink, direction) => {
        const [axis, step] = [direction >> 1, direction % 2 ? 1 : -1];
        const next = (position[axis] ?? 0) + step;
        if (next >= 0 && next < (sides[axis] ?? 0))
          (broken.has(String([router, direction])) ? brokenLinks : intactLinks).push(
            `M${left} ${top}${halfLink}`,
          );
      });
      const kind = hasFailed && router === last?.unit ? "failed" : faulty.has(router) ? "struck" : "needed";
      return square(left, top, 0.42, kind);
    });
    return {
      title: "The network",
      caption: `${countWithNoun(sideX * sideY * sideZ, "router")}${layers > 1 ? ", with the layers side by side" : ""}${isCropped ? ", of which one corner is drawn" : ""}. Faults strike their parts at random. A broken connection is red.`,
      size: [layersPerRow * (columns + GAP) - GAP, Math.ceil(layers / layersPerRow) * (rows + GAP) - GAP],
      shapes: [
        svg`<path class="wire" d=${intactLinks.join("")} />${brokenLinks.map((halfLink) => svg`<path class="wire broken" d=${halfLink} />`)}`,
        ...routers,
      ],
      legend: { needed: "Sound", struck: "Struck, and working", failed: "Failed" },
      description: last
        ? `${countWithNoun(events.length, "fault")} so far.${describe(last)}`
        : "No fault yet.",
    };
  });
}
