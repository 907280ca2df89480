// embed.html, for an iframe: the query holds the element's attributes and a theme, and the fragment its scenario.
import { readFragment, setHomeUrl } from "../scenario/link";

const TEXT_COLOURS: Record<string, string | undefined> = { light: "#1a212c", dark: "#e8ecf2" };

setHomeUrl(new URL("index.html", location.href));

async function show(): Promise<void> {
  const calculator = document.createElement("corelife-calculator");
  for (const [name, value] of new URLSearchParams(location.search)) {
    if (["preset", "controls", "plots"].includes(name)) calculator.setAttribute(name, value);
    // The calculator infers its theme from the surrounding text colour.
    if (name === "theme" && TEXT_COLOURS[value]) {
      document.documentElement.style.colorScheme = value;
      document.body.style.color = TEXT_COLOURS[value];
    }
  }
  if (location.hash.length > 1) Object.assign(calculator, await readFragment(location.hash));
  document.querySelector("main")?.append(calculator);
}

show().catch((error: unknown) => document.querySelector("#message")?.append((error as Error).message));
