// What the calculator does for every model, tried on the first.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertNear,
  box,
  button,
  card,
  downloaded,
  open,
  openExperiments,
  picture,
  quiet,
  report,
  shared,
  shows,
  status,
  toFragment,
  upload,
} from "../support/browser.js";
import { example } from "../support/files.js";

const chip = example("redundancy");

test("it opens on an answer, computed in a worker and drawn sharply", async (t) => {
  const page = await open(t, undefined, { deviceScaleFactor: 3 });
  assertNear((await report(page)).mttf.value, 3.64899247, 4e-5);
  assert.equal(await page.locator(".mttf strong").innerText(), "3.6490");
  await shows(page, /Table II, prints 3.5995/);
  assert.ok(page.workers().length > 0);
  assert.equal(
    await card(page, "reliability")
      .locator("canvas")
      .evaluate((canvas) => canvas.width / canvas.clientWidth),
    3,
  );
});

test("an edit recomputes, redraws and tells the host", async (t) => {
  const page = await open(t);
  await report(page);
  const before = await picture(card(page, "reliability"));
  await box(page, "active").fill("32");
  assertNear((await report(page)).mttf.value, 3.62534269, 4e-5);
  assert.notEqual(await picture(card(page, "reliability")), before);
  const events = await page.evaluate(() => window.events);
  assert.deepEqual(
    events.map(({ type }) => type),
    ["result", "change", "result"],
  );
  assert.equal(events[1].detail.active, 32);
});

test("a slider works by keyboard, and pushes the counts that depend on it", async (t) => {
  const page = await open(t);
  for (let press = 0; press < 5; press++)
    await page.getByLabel("Cores on the chip, slider").press("ArrowLeft");
  assert.deepEqual((await report(page)).workingCores, [31]);
  assert.equal(await box(page, "required").inputValue(), "31");
});

test("a bad value gets its error beside the field, and nothing is lost", async (t) => {
  const page = await open(t);
  await report(page);
  await box(page, "required").fill("40");
  await shows(page.locator("[data-path=required]"), "Must be at most the 34 cores active");
  await box(page, "load").fill("ten");
  await shows(page.locator("[data-path=load]"), "is not a number");
  assert.equal(await page.locator(".stale .mttf strong").innerText(), "3.6490");
  await box(page, "required").fill("32");
  assert.equal(await box(page, "load").inputValue(), "ten");
  await box(page, "load").fill("0,5");
  assert.equal((await report(page)).load, 0.5);
});

test("a notice stands beside its field, and the answer leads to it", async (t) => {
  const page = await open(
    t,
    { ...chip, scaleSpare: 1, solver: { trials: 1000 } },
    { viewport: { width: 360, height: 740 } },
  );
  assert.equal((await report(page)).notices[0].code, "restAgesFaster");
  await shows(page.locator("[data-path=scaleSpare]"), "Waiting spares age faster");
  await button(page, "Show the field Scale of a spare").click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type("30");
  await page.locator(".caution").waitFor({ state: "detached" });
  assert.deepEqual((await report(page)).notices, []);
});

test("a notice does not move a slider that is being dragged", async (t) => {
  const page = await open(t, { ...chip, scaleIdle: 4 });
  await report(page);
  const slider = page.getByLabel("Scale when busy, slider");
  await slider.hover();
  await page.mouse.down();
  const { x, y, width } = await slider.boundingBox();
  await page.mouse.move(x + 0.9 * width, y);
  await shows(page.locator(".particulars"), "Idle cores age faster");
  assert.equal(await page.locator(".caution").count(), 0);
  await page.mouse.up();
  await shows(page.locator("[data-path=scaleIdle]"), "Idle cores age faster");
});

test("inf is understood, and 1,000 is asked about", async (t) => {
  const page = await open(t);
  await box(page, "scaleIdle").fill("inf");
  await page.locator("[aria-pressed=true]", { hasText: "Cold" }).waitFor();
  const cold = await report(page);
  await box(page, "scaleBusy").fill("3,000");
  await shows(page, "can be read in two ways");
  await button(page, "3000").click();
  assertNear((await report(page)).mttf.value / cold.mttf.value, 1000, 1e-6);
});

test("Stop ends a very long run and keeps its estimate", async (t) => {
  const page = await open(t, { ...chip, solver: { method: "monteCarlo", trials: 1e14 } });
  await shows(page, /at 95% confidence/);
  await button(page, "Stop").click();
  await status(page, "stopped");
  const estimate = await page.locator(".answer").innerText();
  assert.match(estimate, /3\.6[45]/);
  await page.waitForTimeout(400);
  assert.equal(await page.locator(".answer").innerText(), estimate);
  await page.getByLabel("Example").selectOption("redundancy-standby");
  assert.equal((await report(page)).method, "exact");
});

test("a link, a reload and Back each restore the state", async (t) => {
  const page = await open(
    t,
    { ...chip, solver: { method: "monteCarlo" } },
    { permissions: ["clipboard-read", "clipboard-write"] },
  );
  const first = page.url();
  await box(page, "load").fill("20");
  const edited = await report(page);
  await button(page, "Copy link").click();
  await shows(page, "Link copied");
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await page.waitForURL((url) => url.href !== first);
  await page.reload();
  assert.deepEqual(await report(page), edited);
  await page.goBack();
  await page.waitForFunction(() => document.querySelector("corelife-calculator").report?.load === 10);
  const other = await open(t);
  await other.goto(link);
  await other.reload();
  assert.deepEqual(await report(other), edited);
});

test("a damaged link says so", async (t) => {
  const page = await open(t);
  await page.goto(shared.home + (await toFragment(chip)).slice(0, -9));
  await shows(page, "This link is damaged");
  await report(page);
});

test("a scenario is saved and opened, and a faulty one can be mended", async (t) => {
  const page = await open(t);
  await box(page, "cores").fill("40");
  const saved = await report(page);
  const file = await downloaded(page, button(page, "Save"));
  await button(page, "Reset").click();
  await upload(page.getByLabel("Open"), { "cut.json": file.subarray(0, 60) });
  await shows(page, /cut.json was not opened.*line \d/);
  await upload(page.getByLabel("Open"), {
    "typo.json": JSON.stringify({ ...JSON.parse(file), scaleIdel: 5 }),
  });
  await shows(page, 'Did you mean "scaleIdle"?');
  await button(page, "Remove scaleIdel").click();
  assert.deepEqual(await report(page), saved);
});

test("a pinned result is compared with the next", async (t) => {
  const page = await open(t);
  await report(page);
  await button(page, "Pin").click();
  await box(page, "active").fill("32");
  await shows(page.locator(".comparison"), /3\.6253.* years \(−0\.65%\)/);
  await shows(page.locator(".comparison"), "34 → 32");
  await shows(card(page, "reliability").locator(".legend"), "Design A");
});

test("a plot has values on hover, a table and exports", async (t) => {
  const page = await open(t);
  const plot = card(page, "sojourn");
  await openExperiments(page);
  await quiet(page);
  await plot.locator("canvas").hover({ position: { x: 90, y: 100 } });
  await shows(plot, "This chip: 2.226");
  await plot.getByRole("button", { name: /^Table/ }).click();
  await shows(plot.locator("table"), "0.567");
  const exported = (format) => downloaded(page, plot.getByRole("button", { name: format }));
  assert.match(
    (await exported("CSV")).toString(),
    /^\ufeffFailed cores,Working cores,Mean time \(years\),Utilization\r\n0,34,2\.22598/,
  );
  assert.equal((await exported("PNG")).subarray(1, 4).toString(), "PNG");
  assert.match((await exported("SVG")).toString(), /^<svg width="760"[^]*Time in each state[^]*Failed cores/);
});

test("the design search offers its best split, and the sweep follows any field", async (t) => {
  const page = await open(t);
  await shows(page, /best use of 4 extra cores is 35 active \+ 1 spare/);
  await button(page, "Use the best split").click();
  assertNear((await report(page)).mttf.value, 3.6538796, 4e-5);
  const sweep = card(page, "sweep");
  await sweep.getByLabel("Vary").selectOption("active");
  await sweep.getByRole("button", { name: /^Table/ }).click();
  await shows(sweep.locator("table"), "3.625");
  assert.equal(await sweep.locator("tbody tr").count(), 5);
});

test("evaluate works in a page, from the ES module", async (t) => {
  const page = await open(t);
  const found = await page.evaluate(
    async (scenario) => (await import("./corelife.mjs")).evaluate(scenario),
    chip,
  );
  assert.deepEqual(found, await report(page));
});
