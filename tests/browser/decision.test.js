// From McPAT's report to a decision: importing, editing, and what matters most.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertAccessible,
  assertNear,
  box,
  button,
  card,
  downloaded,
  drop,
  open,
  openTab,
  picture,
  quiet,
  ranking,
  report,
  scenarioOf,
  shows,
  status,
} from "../support/browser.js";
import { example, referenceInput } from "../support/files.js";

const MCPAT = example("chip-mcpat").mcpat.text;
const FILES = {
  "die.flp": referenceInput("tiles-2x2.flp"),
  "die.ptrace": referenceInput("tiles-2x2.ptrace"),
};

const editor = (page) => page.locator("corelife-block-editor");
const blockOf = async (page, name) => (await report(page)).blocks.find((block) => block.name === name);

async function openFiles(t, files, options) {
  const page = await open(t, undefined, options);
  await report(page);
  await drop(page, files);
  await card(page, "blocks").waitFor();
  await quiet(page);
  return page;
}

async function paste(page, text) {
  await page.getByLabel("Paste cells").evaluate((area, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    area.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
  }, text);
}

test("a dropped report becomes a chip whose placement is said to be ours, and can be saved", async (t) => {
  const page = await openFiles(t, { Report: MCPAT });
  await shows(page, /the placement is Corelife's. It has 150 mm² and 78.5 W/);
  const [floorplan, power] = [
    await downloaded(page, button(page, "Save as .flp")),
    await downloaded(page, button(page, "Save as .ptrace")),
  ];
  const before = (await report(page)).mttf.value;
  await drop(page, { "chip.flp": String(floorplan), "chip.ptrace": String(power) });
  await shows(page, /Power read as 78.5 W/);
  assertNear((await report(page)).mttf.value, before, 1e-6);
  assert.equal((await scenarioOf(page)).mcpat, undefined);
});

test("a cut-off report is refused with its line, and a whole one goes into management", async (t) => {
  const page = await open(t, { ...example("management"), duration: 0.3 });
  await report(page);
  await drop(page, { "cut.txt": MCPAT.split("\n").slice(0, 28).join("\n") });
  await shows(page.locator("[data-path=mcpat]"), /ends on line 28, and is cut off/);
  await drop(page, { "whole.txt": MCPAT });
  await shows(page, /whole.txt is a McPAT report/);
  assert.equal((await report(page)).tiles.length, 8);
});

test("a block that is clicked on the map takes new watts, and the heat follows beside the untouched file", async (t) => {
  const page = await openFiles(t, FILES);
  const [before, map] = [await report(page), await picture(card(page, "floorplan"))];
  const canvas = card(page, "floorplan").locator("canvas");
  await canvas.click({ position: { x: (await canvas.boundingBox()).width / 2 - 30, y: 60 } });
  const name = await editor(page).locator("b").innerText();
  await editor(page).locator(".number").fill("-1");
  await shows(editor(page), "Give 0 W or more.");
  await editor(page).locator(".number").fill("20 W");
  await shows(page, /with 1 block edited/);
  await quiet(page);
  assert.ok(
    (await blockOf(page, name)).kelvin > 3 + before.blocks.find((block) => block.name === name).kelvin,
  );
  assert.notEqual(await picture(card(page, "floorplan")), map);
  const { edits, power } = await scenarioOf(page);
  assert.deepEqual([edits, power.text], [[{ block: name, watts: 20 }], FILES["die.ptrace"]]);
  await assertAccessible(page);
  await button(editor(page), "Reset").click();
  assert.deepEqual((await report(page)).mttf, before.mttf);
});

test("the table leads with the highest risk for each mm², and edits by the keyboard", async (t) => {
  const page = await openFiles(t, { Report: MCPAT }, { viewport: { width: 360, height: 740 } });
  await shows(
    card(page, "blocks"),
    /shared_L3_\d is likeliest to fail first[^]* but core\d_execute has the highest/,
  );
  const first = card(page, "blocks").locator("tbody button").first();
  const name = await first.innerText();
  assert.match(name, /_execute$/);
  await first.press("Enter");
  await editor(page).getByRole("checkbox").press("Space");
  await shows(page, /with 1 block edited/);
  assert.equal((await blockOf(page, name)).failureShare, 0);
  await assertAccessible(page);
  await button(page, `Remove the edit of ${name}`).click();
  assert.equal((await blockOf(page, name)).passive, false);
});

test("one pasted line edits its block, and replaces no file unless that is confirmed", async (t) => {
  const page = await openFiles(t, FILES);
  await paste(page, "t1_cache\t12.5");
  await shows(page, "Set t1_cache to 12.5 W");
  assert.equal((await blockOf(page, "t1_cache")).watts, 12.5);
  for (const line of ["t1_cahce 2", "t1_cache 0.001 0.001 0 0", "t1_cache 350"]) {
    await paste(page, line);
    await shows(page, /nothing was changed/);
    const { floorplan, power } = await scenarioOf(page);
    assert.deepEqual([floorplan.text, power.text], Object.values(FILES));
    if (!line.endsWith("350")) await page.locator(".notice .quiet").click();
  }
  await button(page, "Replace the file anyway").click();
  await status(page, "refused");
});

test("Apply gives the gain that its row promised, for an input and for a block", async (t) => {
  const page = await open(t, example("chip-mcpat"));
  for (const name of ["Ambient temperature", "_execute"]) {
    const before = (await report(page)).mttf.value;
    const row = (await ranking(page)).locator("li", { hasText: name }).first();
    const promised = Number(/\+([\d.]+)%/.exec(await row.locator(".gain").innerText())[1]);
    await row.getByRole("button").click();
    assertNear(100 * ((await report(page)).mttf.value / before - 1), promised, 0.051);
  }
  assert.equal(await box(page, "package.ambient").inputValue(), "313.15");
  await shows(await ranking(page), /the most is won with Supply voltage/);
  assert.match(
    String(await downloaded(page, button(page, "What matters most as CSV"))),
    /Supply voltage,1 V,0.98 V,\d/,
  );
  await assertAccessible(page);
});

test("every tab ranks its inputs", async (t) => {
  const page = await open(t, undefined, { colorScheme: "dark" });
  for (const tab of await page.locator("nav button").all()) {
    await openTab(page, tab);
    assert.ok((await (await ranking(page)).getByRole("button", { name: /^Apply/ }).count()) >= 3);
  }
});
