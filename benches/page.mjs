// How quickly the page answers, in Chromium.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { serve } from "../scripts/serve.mjs";
import { root } from "../scripts/setup/shell.mjs";
import { example, launchChromium, median, show } from "./measure.mjs";

/** Runs in the page. It moves a slider back and forth, or else presses Stop, and times each until the
 * frame that shows the outcome has begun. @param {{ scenario: unknown, stop?: boolean, field?: string }} options */
async function act({ scenario, stop, field = ".fields" }) {
  const calculator = /** @type {import("../www/element/calculator").Calculator} */ (
    document.querySelector("corelife-calculator")
  );
  const find = (/** @type {string} */ selector) =>
    /** @type {HTMLInputElement | null} */ (calculator.shadowRoot?.querySelector(selector));
  const pause = (/** @type {number} */ ms) => new Promise((resolve) => setTimeout(resolve, ms));
  /** @param {() => unknown} condition */
  async function until(condition) {
    do await new Promise(requestAnimationFrame);
    while (!condition());
  }
  const quiet = () => until(() => find("[data-status=done]") && !find(".answer.stale"));
  /** For a scenario without a slider. @param {number} step */
  function retype(step) {
    const box = find(`${field} .entries .number[id$=hours]`);
    if (!box) throw new Error("This scenario has nothing to edit.");
    box.value = String(Number(box.value) + step);
    box.dispatchEvent(new Event("input"));
  }
  const times = [];
  let longestTask = 0;
  const tasks = new PerformanceObserver(
    (list) => (longestTask = Math.max(longestTask, ...list.getEntries().map(({ duration }) => duration))),
  );
  for (let round = 0; round < 7; round++) {
    if (round === 0 || stop) calculator.scenario = JSON.stringify(scenario) + " ".repeat(round);
    await pause(stop ? 400 : 50);
    if (!stop) await quiet().then(() => pause(50));
    tasks.observe({ entryTypes: ["longtask"] });
    const start = performance.now();
    const slider = find(`${field} [type=range]`);
    if (stop) find(".headline .running button")?.click();
    else if (!slider) retype(round % 2 === 0 ? 1 : -1);
    else {
      slider.valueAsNumber += (round % 2 === 0) === slider.valueAsNumber < Number(slider.max) ? 1 : -1;
      slider.dispatchEvent(new Event("input"));
    }
    await until(() => (stop ? find("[data-status=stopped]") : !find(".answer.stale")));
    times.push(performance.now() - start);
  }
  tasks.disconnect();
  return { times, longestTask };
}

/** @param {boolean} each whether to give every preset its row @returns {AsyncGenerator<import("./measure.mjs").Row>} */
export async function* page(each) {
  const server = await serve(join(root, "dist"));
  const browser = await launchChromium();
  try {
    const tab = await browser.newPage({ viewport: { width: 1280, height: 900 } });
    await tab.goto(server.address);
    await tab.waitForSelector("[data-status=done]");
    const found = [];
    for (const name of readdirSync(join(root, "examples")).map((file) => file.replace(".json", ""))) {
      const { times, longestTask } = await tab.evaluate(act, { scenario: example(name) });
      found.push({ name, ms: median(times), longestTask });
      if (each)
        yield [
          `Edit to drawn estimate: ${name}`,
          `${show(median(times))} ms`,
          longestTask ? `a task of ${longestTask} ms` : "",
        ];
    }
    const slowest = found.reduce((a, b) => (a.ms > b.ms ? a : b));
    yield [
      `Edit to drawn estimate, median of ${found.length} presets`,
      `${show(median(found.map(({ ms }) => ms)))} ms`,
      `${found.filter(({ ms }) => ms > 50).length} over 50 ms; slowest ${show(slowest.ms)} ms (${slowest.name})`,
    ];
    for (const name of ["chip", "chip-stack", "chip-runaway", "chip-bursty"]) {
      const { times } = await tab.evaluate(act, {
        scenario: example(name),
        field: '[data-path="package.r_convec"]',
      });
      yield [`The same with the cooling slider: ${name}`, `${show(median(times))} ms`];
    }
    const longest = Math.max(...found.map(({ longestTask }) => longestTask));
    yield ["Longest main-thread task during those edits", longest ? `${longest} ms` : "under 50 ms"];
    const { times } = await tab.evaluate(act, {
      scenario: { ...example("multicore"), solver: { trials: 1e14 } },
      stop: true,
    });
    yield ["Stop, until the page shows it", `${show(Math.max(...times))} ms at most`];
  } finally {
    await browser.close();
    server.close();
  }
}
