import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertNear,
  box,
  button,
  card,
  downloaded,
  drop,
  open,
  openExperiments,
  picture,
  report,
  shows,
  tab,
} from "../support/browser.js";
import { example, referenceInput } from "../support/files.js";

test("the mesh shows its life, its shortcuts and its maps", async (t) => {
  const page = await open(t);
  await tab(page, "multicore").click();
  await shows(card(page, "reliability"), /First failure, −57.\d%/);
  assertNear((await report(page)).mttf.value, 105_098.7, 230);
  await openExperiments(page);
  await shows(card(page, "shortcuts"), "307,800");
  const map = card(page, "map");
  const byTemperature = await picture(map);
  await button(map, "Fails first").click();
  await map.locator("canvas").hover();
  await shows(map, "Temperature (K): 325");
  assert.notEqual(await picture(map), byTemperature);
});

test("the workload editor adds a phase, and phased is compared with averaged", async (t) => {
  const page = await open(t, example("multicore"));
  await button(page, "Add a phase").click();
  await openExperiments(page);
  await shows(card(page, "phases"), "Averaging the phases");
  await box(page, "workload.1.utilization").fill("1,2");
  await shows(page.locator("[data-path=workload]"), "Must be a number from 0 to 1, not 1.2");
  await button(page, "Remove Phase 2").click();
  assert.equal((await report(page)).phases, 1);
});

test("one chip's life is stepped, scrubbed, played and paused", async (t) => {
  const life = card(await open(t, example("multicore")), "life");
  await shows(life, "12 of 12 cores work, each 50% busy; the hottest is at 325\u00a0K");
  await button(life, "Next failure").click();
  await shows(life, /11 of 12 cores work, each 55% busy; the hottest is at 327.7\sK/);
  await life.getByRole("slider").press("End");
  await shows(life, "Fewer than the 8 cores needed were left");
  await button(life, "Play").click();
  await shows(life, /At [1-9].* cores work/);
  await button(life, "Pause").click();
  await button(life, "Play").waitFor();
});

test("a dropped table runs, asks for its period, and names a faulty line", async (t) => {
  const page = await open(t);
  await report(page);
  await drop(page, { "phases.txt": referenceInput("table-2x2-phases.txt").replaceAll("#", "X") });
  await shows(page.locator("[data-path=period]"), "Give their length in hours");
  await box(page, "period").fill("17 520");
  assertNear((await report(page)).mttf.value, 211_651.4, 500);
  await drop(page, { "cut.txt": referenceInput("table-2x3.txt").replace(" 151091.7091\n", "\n") });
  await shows(page.locator("[data-path=agingTable]"), "Line 2: there are 5 scales");
});

test("a mesh is exported as a table too large for a link, which survives a reload", async (t) => {
  const page = await open(t, example("multicore"));
  await page.getByText("CALIPER files", { exact: true }).click();
  await drop(page, { "mesh.txt": (await downloaded(page, button(page, "Export this mesh"))).toString() });
  await shows(page, "This chip of 12 cores");
  await button(page, "Copy link").click();
  await shows(page, "too large for a link");
  await page.waitForURL((url) => url.hash === "");
  await page.reload();
  await shows(page, "mesh.txt");
  assertNear((await report(page)).mttf.value, 105_098.7, 230);
});
