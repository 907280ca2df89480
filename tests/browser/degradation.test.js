import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertAccessible,
  box,
  button,
  card,
  open,
  picture,
  quiet,
  report,
  shows,
} from "../support/browser.js";
import { example } from "../support/files.js";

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

test("the search shows progress, finds spares for seven years, and they can be used", async (t) => {
  const page = await open(t, example("chip-spare-tiles"), { viewport: { width: 360, height: 740 } });
  await quiet(page);
  const search = card(page, "search");
  // The bar shows for under a second, which polling can miss.
  await search.evaluate((card) => {
    const note = () => (window.sawProgress ||= card.querySelector("progress") !== null);
    new MutationObserver(note).observe(card, { subtree: true, childList: true });
  });
  await button(search, "Search").click();
  await shows(search, /The fewest that will do: [1-4] spares? \(t\d+/);
  assert.equal(await page.evaluate(() => window.sawProgress), true);
  await assertAccessible(page);
  await button(search, "Use these spares").click();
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
  await button(page, "Show it").click();
  await page.keyboard.type("1");
  await shows(page, "No tiles were found");
  await button(page, "List them by hand").click();
  await box(page, "degradation.tiles.0.blocks").fill("left");
  await shows(card(page, "tiles"), "1 tile, as listed, and 1 shared block");
});
