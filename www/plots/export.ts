import { drawPicture, pictureAsSvg, type Frame, type PlotStyle, type Picture } from "#wasm";
import { download } from "../scenario/files";
import { toCsv } from "./csv";
import type { Figure, Table } from "./figure";
import { coloursFor } from "./style";

export const EXPORT_FORMATS = ["CSV", "PNG", "SVG"] as const;

export function paint(canvas: HTMLCanvasElement, picture: Picture, look: PlotStyle): Frame {
  const [width, height] = [Math.round(look.width * look.zoom), Math.round(look.height * look.zoom)];
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  Object.assign(canvas.getContext("2d") ?? {}, { lineJoin: "round", direction: "ltr" });
  return drawPicture(canvas, picture, look);
}

const WIDTH = 760;
const CAPTION_LINE = /\S.{0,104}(?=\s|$)|\S{105}/gu;

/** Returns the style of an exported picture. Exports go into documents, so they have a white background and a fixed
 * size, and include the title, `subject` and caption. */
function exportStyle({ title, caption, picture }: Figure, subject: string): PlotStyle {
  const lines = [subject, caption.replace(/ Click [^.]*\./, "")].flatMap(
    (text) => text.match(CAPTION_LINE) ?? [],
  );
  const height = ("chart" in picture ? 460 : 640) + 17 * lines.length;
  return { ...coloursFor(false), width: WIDTH, height, zoom: 3, title, caption: lines };
}

/** Downloads a figure in `format`. Its picture must already be in the display units. */
export function exportFigure(
  figure: Figure,
  table: () => Table,
  format: (typeof EXPORT_FORMATS)[number],
  subject: string,
): void {
  const name = `${figure.title
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, "-")
    .replace(/^-|-$/g, "")}.${format.toLowerCase()}`;
  const look = exportStyle(figure, subject);
  if (format === "CSV") {
    download(name, new Blob([toCsv(table())], { type: "text/csv" }));
  } else if (format === "SVG") {
    download(
      name,
      new Blob([pictureAsSvg(figure.picture, { ...look, zoom: 10 })], { type: "image/svg+xml" }),
    );
  } else {
    const canvas = document.createElement("canvas");
    paint(canvas, figure.picture, look);
    canvas.toBlob((blob) => {
      if (blob) download(name, blob);
    });
  }
}
