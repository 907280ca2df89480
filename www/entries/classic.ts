// dist/corelife.js: a classic script that defines the element and exposes the API as the global `Corelife`.
import { defineCalculator } from "../element/define";
import { watchOverlayLinks } from "../element/overlay";
import { evaluate } from "../engine/evaluate";
import { setEngineSource } from "../engine/load";
import { hotspotFiles } from "../engine/open-scenario";
import { sensitivity } from "../engine/sensitivity";
import { sweep, sweepPoints } from "../engine/sweep";
import { ScenarioError } from "../engine/types";

const script = document.currentScript;
const scriptUrl = script instanceof HTMLScriptElement ? script.src : "";
// The offline page has the engine inlined.
const embedded = document.getElementById("corelife-wasm")?.textContent;

setEngineSource(embedded ?? new URL("corelife.wasm", scriptUrl || document.baseURI));
// Documentation sites may run a script again on each page; the first copy keeps its workers.
if (!("Corelife" in window)) {
  Object.assign(window, {
    Corelife: { evaluate, sweep, sweepPoints, sensitivity, hotspotFiles, ScenarioError },
  });
  watchOverlayLinks();
}
defineCalculator();
