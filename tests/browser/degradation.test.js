import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertAccessible,
  box,
  button,
  card,
  drop,
  open,
  picture,
  quiet,
  report,
  shows,
} from "../support/browser.js";
import { example, referenceInput } from "../support/files.js";

test("a chip is let carry on, shows its tiles, and one life is played on its floorplan", async (t) => {
  const page = await open(t, { ...example("chip"), solver: { precision: 0.01 } });
  const series = await report(page);
  await button(page, "It carries on").click();
  await shows(card(page, "tiles"), "16 tiles, found in the blocks' names");
  assert.ok((await report(page)).mttf.value > 1.5 * series.mttf.value);
  await box(page, "degradation.spareTiles").fill("t5 10");
  await button(page, "It dies").click();
  await button(page, "It carries on").click();
  assert.equal(await box(page, "degradation.spareTiles").inputValue(), "t5; 10");
  const life = card(page, "life");
  await shows(life, "Cores working: 14; spare: 2");
  const before = await picture(life);
  await button(life, "Next failure").click();
  await shows(life, /Cores working: 14; spare: 1.*Last to fail/);
  assert.notEqual(await picture(life), before);
  await button(page, "Edit them in the form").click();
  await box(page, "degradation.tiles.0.blocks").fill("t0_cache t0_router");
  await shows(card(page, "tiles"), "3 shared blocks");
  assert.ok((await report(page)).degradation.causes.sharedBlock > 0);
});

test("the search shows progress, finds the extra tiles for seven years, and they can be used", async (t) => {
  const page = await open(t, example("chip-spare-tiles"), { viewport: { width: 360, height: 740 } });
  await quiet(page);
  const search = card(page, "search");
  // The bar shows for under a second, which polling can miss.
  await search.evaluate((card) => {
    const note = () => (window.sawProgress ||= card.querySelector("progress") !== null);
    new MutationObserver(note).observe(card, { subtree: true, childList: true });
  });
  await button(search, "Search").click();
  await shows(search, /At equal work, 5 of the 16 tiles must be extra. They should wait, at t\d+/);
  assert.equal(await page.evaluate(() => window.sawProgress), true);
  await assertAccessible(page);
  await button(search, "Use this chip").click();
  assert.ok((await report(page)).mttf.high > 7);
  assert.match(await box(page, "degradation.spareTiles").inputValue(), /^t\d+/);
});

test("a floorplan without tiles says so beside the list, where they can be named", async (t) => {
  const scenario = {
    version: 1,
    model: "chip",
    floorplan: { text: "left 0.001 0.001 0 0\nright 0.001 0.001 0.001 0\n" },
    power: { text: "left right\n1 1\n" },
    solver: { trials: 1000 },
  };
  const page = await open(t, scenario, { viewport: { width: 360, height: 740 } });
  await button(page, "It carries on").click();
  await shows(page, "No tiles were found");
  await button(page, "List them by hand").click();
  await box(page, "degradation.tiles.0.blocks").fill("left");
  await shows(card(page, "tiles"), "1 tile, as listed, and 1 shared block");
});

test("a dropped floorplan is one click from the search, with no error on the way", async (t) => {
  const page = await open(t, { ...example("chip"), solver: { precision: 0.01 } });
  await report(page);
  await drop(page, { flp: referenceInput("tiles-2x2.flp"), ptrace: referenceInput("tiles-2x2.ptrace") });
  await shows(page, "This chip of 20 blocks");
  await quiet(page);
  await button(card(page, "search"), "Search").click();
  await shows(card(page, "search"), /At equal work, [12] of the 4 tiles must be extra/);
  await button(page, "It carries on").click();
  await shows(page, "3 cores needed");
  assert.equal(await page.locator(".error, .notice.bad").count(), 0);
});

test("spares are given as a count, or by clicking tiles", async (t) => {
  const page = await open(t, example("chip-spare-tiles"));
  await report(page);
  await page.getByLabel("Number of spares").selectOption("3");
  await shows(page, "with 3 spares");
  await quiet(page);
  await card(page, "tiles").locator("canvas").click();
  await shows(page, "with 4 spares");
  assert.equal(await page.getByLabel("Number of spares").inputValue(), "4");
});

test("a saved search says when its verdict rests on dropped work", async (t) => {
  const page = await open(t, {
    ...example("chip-spare-tiles"),
    degradation: { required: 12, search: { life: 7 } },
  });
  await shows(
    card(page, "search"),
    /The fewest that will do: 2 spares.*at equal work, no number of spares will do/,
  );
  await shows(page.locator(".remark b"), "only by dropping");
});

test("a run that will be long says so, and Stop keeps its answer", async (t) => {
  const page = await open(t, { ...example("chip-spare-tiles"), shape: 0.25, solver: { precision: 1e-4 } });
  await shows(page, /About \d+ \w+ more. Stop keeps the answer so far/);
  await button(page, "Stop").click();
  await shows(page, "this is the answer so far");
  await shows(page, "simulated chips");
});
