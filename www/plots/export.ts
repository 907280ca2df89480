import { drawPicture, pictureAsSvg, type Frame, type Look, type Picture } from "#wasm";
import { download } from "../scenario/files";
import { toCsv } from "./csv";
import type { Figure, Table } from "./figure";
import { coloursFor } from "./look";

export const FORMATS = ["CSV", "PNG", "SVG"] as const;

export function paint(canvas: HTMLCanvasElement, picture: Picture, look: Look): Frame {
  const [width, height] = [Math.round(look.width * look.zoom), Math.round(look.height * look.zoom)];
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  Object.assign(canvas.getContext("2d") ?? {}, { lineJoin: "round", direction: "ltr" });
  return drawPicture(canvas, picture, look);
}

const WIDTH = 760;
const CAPTION_LINE = /\S.{0,104}(?=\s|$)|\S{105}/gu;

/** Pictures are exported on white and at one size, whatever the screen, because they go into documents. So they also
 * say what they show, and of which `subject`. */
function exportLook({ title, caption, picture }: Figure, subject: string): Look {
  const lines = [subject, caption.replace(/ Click [^.]*\./, "")].flatMap(
    (text) => text.match(CAPTION_LINE) ?? [],
  );
  const height = ("chart" in picture ? 460 : 640) + 17 * lines.length;
  return { ...coloursFor(false), width: WIDTH, height, zoom: 3, title, caption: lines };
}

/** The figure's picture must be in the reader's units already. */
export function exportFigure(
  figure: Figure,
  table: () => Table,
  format: (typeof FORMATS)[number],
  subject: string,
): void {
  const name = `${figure.title
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, "-")
    .replace(/^-|-$/g, "")}.${format.toLowerCase()}`;
  const look = exportLook(figure, subject);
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
