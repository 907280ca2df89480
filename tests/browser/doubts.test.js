// Units as people type them, and notices where people look.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, assertNear, box, button, drop, open, report, shows } from "../support/browser.js";
import { example } from "../support/files.js";

const PAIR = "west 0.003 0.003 0 0\neast 0.003 0.003 0.003 0\n";
const field = (page, path) => page.locator(`[data-path="${path}"]`);
const scenario = (page) =>
  page.evaluate(() => window.events.findLast(({ type }) => type === "change").detail);

test("a field takes its kind of unit, shows what that comes to, and refuses another kind", async (t) => {
  const page = await open(t, { ...example("chip"), package: { ambient: "95 °F" } });
  const life = (await report(page)).mttf.value;
  assert.equal(await box(page, "package.ambient").inputValue(), "95 °F");
  await shows(field(page, "package.ambient"), "308.15 K");
  assert.equal(await field(page, "package.ambient").getByRole("slider").inputValue(), "30");

  await box(page, "package.ambient").fill("35 C");
  await box(page, "volts").fill("1000 mV");
  await page.getByText("Calibration", { exact: true }).click();
  await box(page, "calibration.mttf").fill("180 months");
  await shows(field(page, "calibration.mttf"), "15 years");
  assertNear((await report(page)).mttf.value, life / 2, 1e-9);
  assert.deepEqual((await scenario(page)).package, { ambient: 308.15 });

  await box(page, "package.ambient").fill("3 mm");
  await shows(field(page, "package.ambient"), "“mm” does not convert to K");
});

test("each notice stands beside its file, and a doubt is flagged beside the answer", async (t) => {
  const page = await open(t, example("chip"));
  await report(page);
  await drop(page, {
    plan: "UnitName,X,Y,Length (mm),Width (mm),Label\nwest,0,0,3,3,Si\neast,3,0,3,3,Si\n",
    trace: `west (°C),east (°C)\n80,82\n${"-1,-1\n".repeat(3)}`,
    config: "-ambient 310\n-grid_map_mode max\n",
  });
  await shows(field(page, "floorplan"), 'not used: "Label"');
  await shows(field(page, "temperatures"), /"west" is at -1 °C on line 3/);
  await shows(field(page, "package.file"), "-grid_map_mode");
  await button(page.locator(".headline"), "See why").click();
  assert.match(await page.locator(".remark:focus").innerText(), /placeholder/);
  await assertAccessible(page);
});

test("a filler is marked passive, and a field without effect is removed", async (t) => {
  const page = await open(t, {
    version: 1,
    model: "chip",
    floorplan: { text: `${PAIR}gap 0.006 0.003 0 0.003\n` },
    power: { text: "west east gap\n5 5 0\n" },
    temperatureUnit: "kelvin",
  });
  await shows(field(page, "passive"), /draw no power: "gap"/);
  await box(page, "passive").fill("ga*");
  await button(page, "Remove Their unit").click();
  await page.locator(".remark.warning").first().waitFor({ state: "detached" });
  const { notices, blocks } = await report(page);
  assert.deepEqual([notices, blocks[2].failureShare], [[], 0]);
});
