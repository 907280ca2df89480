import type { PlotStyle } from "#wasm";

type Rgb = [number, number, number];
type Colours = Pick<PlotStyle, "background" | "text" | "grid" | "palette">;

const rgb = (hex: number): Rgb => [hex >> 16, (hex >> 8) & 255, hex & 255];

// The backgrounds must match the cards' in element/styles/base.css.
const LIGHT: Colours = {
  background: rgb(0xffffff),
  text: rgb(0x4a5463),
  grid: rgb(0xe3e7ed),
  palette: [
    0x1d63d8, 0xd1600a, 0x0b8a66, 0xa43fb5, 0xc42f4b, 0x6b7483, 0xb4c6e6, 0x8a6d00, 0x007c91, 0xb8367f,
  ].map(rgb),
};
const DARK: Colours = {
  background: rgb(0x1b2029),
  text: rgb(0xaeb7c5),
  grid: rgb(0x323a47),
  palette: [
    0x6aa7ff, 0xffa85c, 0x45d1a3, 0xdb92ec, 0xff8397, 0x98a2b3, 0x46597a, 0xdcc45a, 0x5fd4e8, 0xff96cf,
  ].map(rgb),
};

/** Series style of the faint curve from before a change. */
export const BASELINE_STYLE = 6;
/** Returns the series style of a pinned design, which is the same in every plot. */
export const pinnedStyle = (design: number): number => (design === 0 ? 5 : BASELINE_STYLE + design);

export const coloursFor = (dark: boolean): Colours => (dark ? DARK : LIGHT);

/** Returns a series style's dash pattern, for legends. It must match `DASHES` in src/plot/pen.rs. */
export function dashesOf(style: number): string {
  return style === 0 ? "none" : (["7 4", "2 3", "13 4", "4 7", "4 2"][(style - 1) % 5] ?? "none");
}

export function colourOf(style: number, dark: boolean): string {
  const { palette } = coloursFor(dark);
  return `rgb(${palette[style % palette.length]?.join(" ") ?? ""})`;
}
