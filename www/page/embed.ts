// embed.html, for an iframe: the query holds the element's attributes, and the fragment its scenario.
import { fromFragment } from "../scenario/link";

async function show(): Promise<void> {
  const calculator = document.createElement("corelife-calculator");
  for (const [name, value] of new URLSearchParams(location.search)) {
    if (["preset", "controls", "plots"].includes(name)) calculator.setAttribute(name, value);
  }
  if (location.hash.length > 1) calculator.scenario = await fromFragment(location.hash);
  document.querySelector("main")?.append(calculator);
}

show().catch((error: unknown) => document.querySelector("#message")?.append((error as Error).message));
