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
  report,
  shows,
} from "../support/browser.js";
import { example } from "../support/files.js";

test("the network shows its four answers, and protection can be edited and applied", async (t) => {
  const page = await open(t, example("noc"));
  const before = await report(page);
  await openExperiments(page);
  await card(page, "answers").waitFor();
  assert.equal(await card(page, "answers").locator("tbody tr").count(), 4);
  assertNear(before.injection.paper.deviation, 0, 0.012);
  await page.getByLabel("Module 4: Spares", { exact: true }).fill("1");
  const spared = await report(page);
  assertNear(spared.mttf.value / before.mttf.value - 1, before.improvements[1].gain, 1e-9);
  await card(page, "improvements").getByRole("button").first().click();
  assertNear((await report(page)).mttf.value / spared.mttf.value - 1, spared.improvements[0].gain, 1e-9);
  await button(page, "2-D").click();
  await shows(page, "this 3×3 network");
});

test("a chain is edited in its tables, and its diagram follows", async (t) => {
  const page = await open(t, example("markov"));
  await shows(card(page, "diagram"), "4e-5");
  await page.getByLabel("State 2: Name").fill("4 good");
  await shows(page, 'There is already a state "4 good"');
  await page.getByLabel("State 2: Name").fill("4 good, less one");
  assertNear((await report(page)).mttf.value, 108_333.33, 0.01);
  await button(page, "Add a transition").click();
  assertNear((await report(page)).mttf.value, 12_500 + 83_333.33 / 2, 0.01);
  await button(page, "Add a state").click();
  await shows(page, /unreachable.*State 5/);
  await button(page, "Remove State 4").click();
  await shows(page, "can never fail");
});

test("names stay text on the page and in exports", async (t) => {
  const names = [
    "<script>window.ran = 1</script>",
    '=HYPERLINK("x")',
    "<img src=x onerror='window.ran = 1'>",
  ];
  const rate = (from, to) => ({ from: names[from], to: names[to], rate: 1 });
  const states = names.map((name, index) => ({ name, kind: index < 2 ? "up" : "failed" }));
  const page = await open(t, {
    version: 1,
    model: "markov",
    title: names[2],
    description: names[0],
    states,
    transitions: [rate(0, 1), rate(1, 2)],
  });
  const plot = card(page, "states");
  await shows(plot.locator(".legend"), names[0]);
  await plot.getByRole("button", { name: /^Table/ }).click();
  await plot.locator("canvas").hover();
  const csv = (await downloaded(page, plot.getByRole("button", { name: "CSV" }))).toString();
  assert.ok(csv.includes(`"'=HYPERLINK(""x"")"`));
  const svg = (await downloaded(page, plot.getByRole("button", { name: "SVG" }))).toString();
  const parsed = await page.evaluate((text) => {
    const picture = new DOMParser().parseFromString(text, "image/svg+xml");
    return [picture.querySelectorAll("script, img, parsererror").length, picture.documentElement.textContent];
  }, svg);
  assert.ok(parsed[0] === 0 && names.every((name) => parsed[1].includes(name)));
  assert.equal(await page.locator("corelife-calculator").locator("script, img").count(), 0);
  assert.equal(await page.evaluate(() => window.ran), undefined);
  await box(page, "transitions.0.rate").waitFor();
});

test("a chain that spends long recovering keeps its time up apart from its time to failure", async (t) => {
  const states = [
    ["Up", "up"],
    ["Repair", "recovering"],
    ["Dead", "failed"],
  ].map(([name, kind]) => ({ name, kind }));
  const transitions = [
    ["Up", "Repair", 0.99],
    ["Up", "Dead", 0.01],
    ["Repair", "Up", 0.01],
  ].map(([from, to, rate]) => ({ from, to, rate }));
  const page = await open(t, { version: 1, model: "markov", states, transitions });
  await shows(page.locator(".headline"), /is up, on average, for\s+100\.00/);
  await shows(page.locator(".facts"), /Mean time to failure\s+10,000/);
});
