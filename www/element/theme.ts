import type { ReactiveController, ReactiveControllerHost } from "lit";

const PRINT_EVENTS = ["beforeprint", "afterprint"];

/** Whether a CSS colour, in any notation, is light. */
function isLight(colour: string): boolean {
  const context = Object.assign(document.createElement("canvas"), { width: 1, height: 1 }).getContext("2d", {
    willReadFrequently: true,
  });
  if (!context) return false;
  context.fillStyle = colour;
  const rgb = /^#(..)(..)(..)$/
    .exec(context.fillStyle)
    ?.slice(1)
    .map((hex) => parseInt(hex, 16));
  context.fillRect(0, 0, 1, 1);
  const [red = 0, green = 0, blue = 0] = rgb ?? context.getImageData(0, 0, 1, 1).data;
  return 0.3 * red + 0.59 * green + 0.11 * blue > 140;
}

/** Tracks the host page's theme by its text colour: however a site switches themes, a dark one has light text. */
export class Theme implements ReactiveController {
  dark = false;
  private colour = "";
  /** Printing always uses the light theme. */
  private isPrinting = false;
  private readonly preference = matchMedia("(prefers-color-scheme: dark)");
  private readonly ancestorObserver = new MutationObserver(() => this.check());

  constructor(private readonly host: ReactiveControllerHost & HTMLElement) {
    host.addController(this);
  }

  hostConnected(): void {
    this.preference.addEventListener("change", this.check);
    for (const type of PRINT_EVENTS) addEventListener(type, this.onPrint);
    // A theme may fade in, or arrive with a late style sheet.
    document.addEventListener("transitionend", this.check);
    document.addEventListener("load", this.check, true);
    for (let ancestor = this.host.parentElement; ancestor; ancestor = ancestor.parentElement)
      this.ancestorObserver.observe(ancestor, { attributes: true });
    this.check();
  }

  hostDisconnected(): void {
    this.preference.removeEventListener("change", this.check);
    document.removeEventListener("transitionend", this.check);
    document.removeEventListener("load", this.check, true);
    for (const type of PRINT_EVENTS) removeEventListener(type, this.onPrint);
    this.ancestorObserver.disconnect();
  }

  private readonly onPrint = ({ type }: Event): void => {
    this.isPrinting = type === "beforeprint";
    this.check();
  };

  private readonly check = (): void => {
    const color = this.isPrinting ? "#000" : getComputedStyle(this.host).color;
    if (color === this.colour) return;
    this.colour = color;
    this.dark = isLight(color);
    this.host.requestUpdate();
  };
}
