import { drawPicture, pictureAsSvg, type Frame, type Look, type Picture } from "#wasm";
import { download } from "../scenario/files";
import { toCsv } from "./csv";
import { tableOf, type Figure } from "./figure";
import { coloursFor } from "./look";

export const FORMATS = ["CSV", "PNG", "SVG"] as const;

export function paint(canvas: HTMLCanvasElement, picture: Picture, look: Look): Frame {
  const [width, height] = [Math.round(look.width * look.zoom), Math.round(look.height * look.zoom)];
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  Object.assign(canvas.getContext("2d") ?? {}, { lineJoin: "round" });
  return drawPicture(canvas, picture, look);
}

/** Pictures are exported on white and at one size, whatever the screen, because they go into documents. */
export function exportFigure(figure: Figure, format: (typeof FORMATS)[number]): void {
  const name = `${figure.title
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, "-")
    .replace(/^-|-$/g, "")}.${format.toLowerCase()}`;
  const look: Look = {
    ...coloursFor(false),
    width: 760,
    height: "chart" in figure.picture ? 460 : 640,
    zoom: 3,
    title: figure.title,
  };
  if (format === "CSV") {
    download(name, new Blob([toCsv(tableOf(figure))], { type: "text/csv" }));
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
