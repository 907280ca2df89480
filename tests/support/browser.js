// Drives the built dist/ in a real browser. It is served from a sub-path, as a documentation site would.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before } from "node:test";
import { chromium } from "playwright-core";
import { serve } from "../../scripts/serve.mjs";
import { ensureChromium } from "../../scripts/setup/browser.mjs";
import { importSource, project } from "./files.js";

export const { toFragment } = await importSource("scenario/link.ts");
export const shared = {};

before(async () => {
  shared.server = await serve(project());
  shared.home = `${shared.server.address}dist/`;
  const args = ["--disable-background-networking", "--disable-component-update", "--disable-sync"];
  shared.browser = await chromium.launch({ executablePath: await ensureChromium(), args });
});

after(async () => {
  await shared.browser.close();
  shared.server.close();
});

/** A blank page that fails the test on an uncaught error. It records the calculator's events in `window.events`. */
export async function newPage(t, options = {}) {
  const context = await shared.browser.newContext({ viewport: { width: 1280, height: 900 }, ...options });
  const page = await context.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.stack));
  await page.addInitScript(() => {
    window.events = [];
    for (const type of ["result", "change"])
      addEventListener(type, ({ detail }) => window.events.push({ type, detail }));
  });
  t.after(async () => {
    await context.close();
    assert.deepEqual(errors, []);
  });
  return page;
}

/** The calculator's page, on `scenario` if one is given. */
export async function open(t, scenario, options) {
  const page = await newPage(t, options);
  await page.goto(shared.home + (scenario ? await toFragment(scenario) : ""));
  return page;
}

export const status = (page, name) => page.locator(`[data-status=${name}]`).waitFor({ timeout: 120_000 });
export const box = (page, path) => page.locator(`#${path.replaceAll(".", "-")}`);
export const tab = (page, model) => page.locator(`nav [value=${model}]`);
export const card = (page, name) => page.locator(`[data-plot=${name}]`);
export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const shows = (scope, text) => scope.getByText(text).first().waitFor({ timeout: 120_000 });

/** Waits for the final report of the scenario now shown. */
export async function report(page) {
  await status(page, "done");
  return page.locator("corelife-calculator").evaluate((element) => element.report);
}

/** Clicks a tab, and waits for its model's report. */
export async function openTab(page, tab) {
  await tab.click();
  const model = await tab.getAttribute("value");
  await page.waitForFunction(
    (model) => document.querySelector("corelife-calculator").report?.model === model,
    model,
  );
}

/** Waits for the cards' own computations too. */
export async function quiet(page) {
  await status(page, "done");
  await page.locator(".waiting, progress").first().waitFor({ state: "detached", timeout: 180_000 });
}

export async function downloaded(page, trigger) {
  const [download] = await Promise.all([page.waitForEvent("download"), trigger.click()]);
  return readFileSync(await download.path());
}

export const upload = (input, files) =>
  input.setInputFiles(
    Object.entries(files).map(([name, contents]) => ({
      name,
      mimeType: "text/plain",
      buffer: Buffer.from(contents),
    })),
  );

/** Drops files on the calculator, as from a file manager. */
export async function drop(page, files) {
  const dataTransfer = await page.evaluateHandle((files) => {
    const transfer = new DataTransfer();
    for (const [name, text] of Object.entries(files)) transfer.items.add(new File([text], name));
    return transfer;
  }, files);
  await page.locator(".calculator").dispatchEvent("drop", { dataTransfer });
}

export const picture = (scope) =>
  scope
    .locator("canvas")
    .first()
    .evaluate((canvas) => canvas.toDataURL());

export async function assertAccessible(page) {
  await page.evaluate(readFileSync(project("node_modules/axe-core/axe.min.js"), "utf8"));
  const { violations } = await page.evaluate(() => window.axe.run());
  assert.deepEqual(
    violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`),
    [],
  );
  assert.ok(
    await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth),
    "the page scrolls sideways",
  );
}

export function assertNear(found, expected, within) {
  assert.ok(Math.abs(found - expected) <= within, `${found} is not within ${within} of ${expected}`);
}

/** The card of what matters most, which is worked out once it is in sight. */
export async function ranking(page) {
  await card(page, "sensitivity").scrollIntoViewIfNeeded();
  await card(page, "sensitivity")
    .locator(".ranking:not(.waiting, .outdated) li")
    .first()
    .waitFor({ timeout: 180_000 });
  return card(page, "sensitivity");
}

export const scenarioOf = (page) =>
  page
    .locator("corelife-calculator")
    .last()
    .evaluate((element) => element.workspace.editor.scenario);

/** Unfolds the cards that repeat the paper's experiments. */
export const openExperiments = (page) => page.getByText("The paper's experiments").click();

export const CLIPBOARD = { permissions: ["clipboard-read", "clipboard-write"] };

/** What a button puts on the clipboard. */
export async function copied(page, name, scope = page) {
  await button(scope, name).click();
  await shows(page, `${name === "Copy link" ? "Link" : "Summary"} copied`);
  return page.evaluate(() => navigator.clipboard.readText());
}
