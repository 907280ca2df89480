import assert from "node:assert/strict";
import { test } from "node:test";
import {
  box,
  button,
  card,
  drop,
  open,
  openExperiments,
  picture,
  report,
  shows,
  status,
} from "../support/browser.js";
import { example } from "../support/files.js";

test("the loop trains, runs, and shows its tiles, policies and predictions", async (t) => {
  const page = await open(t, example("management"));
  const migrating = await report(page);
  assert.ok(migrating.mttf.value > migrating.unmanagedMttf);
  await shows(page, "is out of reach");
  await shows(page.locator(".headline"), /\+\d\.\d% on mere throttling/);
  await shows(card(page, "comparison"), "If every core drew the mean power");
  await openExperiments(page);
  await shows(card(page, "predictions"), /off by [0-2][.\d]*% on average/);
  const tiles = card(page, "tiles");
  const before = await picture(tiles);
  await tiles.getByRole("slider").press("End");
  await shows(tiles, /At 6.00 s.\s+[1-9]\d* threads just moved/);
  assert.notEqual(await picture(tiles), before);
  await shows(card(page, "tradeoffs").locator(".legend"), "Wear levelling");
  await box(page, "policy").selectOption("dvfs");
  await shows(page, "The target of 7 years is met");
  const estimated = await report(page);
  await box(page, "estimator").selectOption("exact");
  assert.notEqual((await report(page)).mttf.value, estimated.mttf.value);
});

test("a long run can be stopped, and a dropped trace becomes the threads", async (t) => {
  const page = await open(t, {
    ...example("management"),
    synthetic: { rows: 8, cols: 8 },
    workload: { meanPower: 3 },
    duration: 2000,
  });
  await page.waitForFunction(
    () => document.querySelector("corelife-calculator")?.shadowRoot.querySelector("progress")?.value > 0,
  );
  await button(page, "Stop").click();
  await status(page, "stopped");
  await page.getByLabel("Example").selectOption("management");
  await drop(page, { "threads.csv": "video,audio,idle\n12,3,0\n14,1,0\n" });
  await shows(page, "threads.csv is a trace");
  assert.deepEqual((await report(page)).threadWatts.map(Math.round), [13, 2, 0]);
});
