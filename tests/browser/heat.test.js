// Stacks, leakage and transients on the page.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertAccessible,
  assertNear,
  box,
  card,
  drop,
  open,
  picture,
  quiet,
  report,
  shows,
  status,
} from "../support/browser.js";
import { example, referenceInput } from "../support/files.js";

const inputs = (...names) => Object.fromEntries(names.map((name) => [name, referenceInput(name)]));

test("a dropped stack names the floorplan that it lacks, loses nothing, and shows each layer", async (t) => {
  const page = await open(t, example("chip"));
  await report(page);
  const stack = inputs("two-dies.lcf", "two-dies.ptrace");
  const [first, ...others] = new Set(stack["two-dies.lcf"].match(/^[^#\s]+\.flp/gm));
  await drop(page, { ...stack, ...inputs(...others) });
  await shows(page, `Add "${first}"`);
  await drop(page, inputs(first));
  await shows(page, "This chip of 24 blocks");
  const { blocks, notices } = await report(page);
  assert.deepEqual([notices, blocks[0].layer, blocks[23].layer], [[], 0, 2]);
  // The heat equation's, as in the reference cases.
  assertNear(blocks[12].kelvin, 342.07, 0.3);

  await quiet(page);
  const map = card(page, "floorplan");
  await shows(map, "Section through the stack");
  const before = await picture(map);
  await map.getByLabel("Layer on the map").selectOption("2");
  await page.waitForFunction(() => new Promise(requestAnimationFrame));
  assert.notEqual(await picture(map), before);
  await assertAccessible(page);
});

test("worse cooling ends in a runaway, which says where it starts", async (t) => {
  const page = await open(t, example("chip-runaway"));
  const { leakageWatts } = await report(page);
  await box(page, "package.r_convec").fill("0.8");
  await status(page, "done");
  assert.ok((await report(page)).leakageWatts > 3 * leakageWatts);
  await box(page, "package.r_convec").fill("0.85");
  await shows(page, /runaway.*0\.82/is);
});

test("a trace is scrubbed through on the map", async (t) => {
  const page = await open(t, example("chip-bursty"));
  await quiet(page);
  const player = card(page, "transient");
  await shows(player, "The highest peak is in sprinter");
  const before = await picture(player);
  await player.getByRole("slider").press("End");
  await shows(player, "At 80 ms");
  await page.waitForFunction(() => new Promise(requestAnimationFrame));
  assert.notEqual(await picture(player), before);
});
