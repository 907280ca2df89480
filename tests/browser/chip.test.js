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
} from "../support/browser.js";
import { example, referenceInput } from "../support/files.js";

const PAIR = "alu 0.001 0.001 0 0\nfpu 0.001 0.001 0.001 0\n";

test("two dropped files give the lifetime, whatever their names, and no request is made", async (t) => {
  const page = await open(t);
  await report(page);
  const requests = [];
  page.on("request", (request) => request.url().startsWith("blob:") || requests.push(request.url()));
  await drop(page, {
    "hot.ptrace": referenceInput("tiles-4x4.ttrace"),
    "plan.txt": referenceInput("tiles-4x4.flp"),
  });
  await shows(page, "plan.txt is a floorplan of 80 blocks");
  await shows(page, "This chip of 80 blocks");
  assertNear((await report(page)).mttf.value, 22.472645, 3e-4);
  await box(page, "volts").fill("1,03");
  assertNear((await report(page)).mttf.value, 7.59128827, 1e-4);
  assert.deepEqual(requests, []);
});

test("power and a configuration give HotSpot's temperatures, on a map and in a sortable table", async (t) => {
  const page = await open(t, example("chip"));
  await report(page);
  await drop(page, {
    flp: referenceInput("tiles-2x2.flp"),
    ptrace: referenceInput("tiles-2x2.ptrace"),
    config: "-r_convec 0.5\n-dtm_used 1\n",
  });
  await shows(page, /ignored here: -dtm_used/);
  await shows(page, "The hottest block is t3_execute");
  await shows(page, /The compact model, as in HotSpot, gives[^]*K cooler/);
  await box(page, "heat.model").selectOption("compact");
  assertNear((await report(page)).blocks[17].kelvin, 351.71, 1.3);
  const map = card(page, "floorplan");
  const before = await picture(map);
  await button(map, "Share of failures").click();
  await map.locator("canvas").hover({ position: { x: 200, y: 100 } });
  await shows(map.locator(".reading"), "of first failures");
  assert.notEqual(await picture(map), before);
  await button(card(page, "blocks"), "Temperature (K)").click();
  assert.equal(await card(page, "blocks").locator("td").first().innerText(), "t3_execute");
});

test("pasted cells that could be watts or degrees are asked about", async (t) => {
  const page = await open(t, example("chip"), { permissions: ["clipboard-read", "clipboard-write"] });
  await button(page, "Your files").click();
  for (const cells of [PAIR.replaceAll(" ", "\t"), "alu\tfpu\r\n71,85\t71,85\r\n"]) {
    await page.evaluate((text) => navigator.clipboard.writeText(text), cells);
    await page.getByLabel("Paste cells").press("ControlOrMeta+v");
    await shows(page, "Pasted cells is");
  }
  await button(page.locator(".notice"), "Temperatures").click();
  await shows(page, "Temperatures read as Celsius");
  assertNear((await report(page)).mttf.value, 30, 1e-6);
});

test("a large trace is read by the workers, and its scenario is offered as a file", async (t) => {
  const page = await open(t, example("chip"));
  await report(page);
  await drop(page, { flp: PAIR, big: `alu fpu\n${"0.5 1.5\n1.5 0.5\n".repeat(100_000)}` });
  await shows(page, "Power read as 2 W in all, over 200,000 samples");
  await button(page, "Copy link").click();
  assert.equal(
    JSON.parse(await downloaded(page, button(page, "Save it as a file"))).power.text.length,
    1_600_008,
  );
});

test("the paper's two studies and the sweeps run on the synthetic chip", async (t) => {
  const page = await open(t, example("chip"));
  await openExperiments(page);
  await shows(card(page, "routers"), /the life seems \+\d+.\d%, \+\d+.\d%, \+\d+.\d%/);
  const sweep = card(page, "sweep");
  await button(sweep, "Ambient").click();
  await sweep.getByRole("button", { name: /^Table/ }).click();
  await shows(sweep.locator("table"), "358.15");
});
