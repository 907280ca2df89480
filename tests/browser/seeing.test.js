// Seeing what is modelled, and seeing it change.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertAccessible,
  assertNear,
  box,
  button,
  card,
  downloaded,
  newPage,
  open,
  openExperiments,
  openTab,
  quiet,
  report,
  scenarioOf,
  shared,
  shows,
  status,
  tab,
} from "../support/browser.js";
import { example } from "../support/files.js";

const PHONE = { viewport: { width: 360, height: 740 } };

const squares = (scope, kinds) =>
  Promise.all(kinds.map((kind) => scope.locator(`.whole rect.${kind}`).count()));

async function assertOnTop(locator) {
  const isSeen = await locator.evaluate((element) => {
    const { left, right, top, bottom } = element.getBoundingClientRect();
    // The small plot lets clicks through.
    element.style.pointerEvents = "auto";
    const isUncovered = (y) =>
      element.contains(element.getRootNode().elementFromPoint((left + right) / 2, y));
    return top >= 0 && bottom <= innerHeight && isUncovered(top + 8) && isUncovered(bottom - 8);
  });
  assert.ok(isSeen, `${locator} is out of sight`);
}

test("every tab names its question, and leads with what it models", async (t) => {
  const page = await open(t);
  await shows(page.locator("header"), /Drop .* files/);
  const leading = [];
  for (const each of await page.locator("nav button").all()) {
    assert.match(await each.innerText(), /\?$/);
    await openTab(page, each);
    leading.push(await page.locator("[data-plot]").first().getAttribute("data-plot"));
  }
  assert.deepEqual(leading, ["cores", "life", "floorplan", "coverage", "tiles", "mesh", "diagram"]);
});

test("the opening tab draws its cores, and plays a life in which spares take over", async (t) => {
  const page = await open(t);
  await quiet(page);
  const cores = card(page, "cores");
  const KINDS = ["needed", "working", "spare", "failed"];
  assert.deepEqual(await squares(cores, KINDS), [32, 2, 2, 0]);
  await button(cores, "Next failure").click();
  await shows(cores, "1 waiting, and 1 failed");
  assert.deepEqual(await squares(cores, KINDS), [32, 2, 1, 1]);
  await cores.getByLabel("Time").press("End");
  await shows(cores, "Dead at");
  assert.deepEqual(await squares(cores, KINDS), [31, 0, 0, 5]);
});

test("the network is drawn, and its faults are played", async (t) => {
  const page = await open(t, example("noc"));
  await quiet(page);
  const mesh = card(page, "mesh");
  const routers = example("noc").mesh.reduce((product, side) => product * side);
  assert.deepEqual(await squares(mesh, ["needed", "failed"]), [routers, 0]);
  await mesh.getByLabel("Time").press("End");
  await shows(mesh, "Dead at");
  assert.ok((await squares(mesh, ["needed"]))[0] < routers);
  assert.equal(await page.getByText(/Mesh side \d/).count(), 0);
});

for (const [screen, options, [answer, curve]] of [
  ["a desktop", {}, [".mttf strong", ".inset canvas"]],
  ["a phone", PHONE, [".dock strong", ".dock canvas"]],
]) {
  test(`on ${screen}, the answer and its curve stay in view while the lowest slider moves`, async (t) => {
    const page = await open(t, undefined, options);
    await quiet(page);
    const slider = page.getByLabel("Scale when idle, slider");
    await slider.evaluate((element) => element.scrollIntoView({ block: "center" }));
    if (screen === "a desktop") await page.mouse.wheel(0, 500);
    await slider.press("ArrowLeft");
    await page.locator(".moved:visible").last().waitFor();
    await page.locator(curve).waitFor();
    for (const part of [page.locator(answer), page.locator(curve), slider]) await assertOnTop(part);
  });
}

test("a drag is shown against the answer from before it, however many steps it has", async (t) => {
  const page = await open(t);
  await quiet(page);
  const slider = page.getByLabel("Scale when busy, slider");
  await slider.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await slider.boundingBox();
  await page.mouse.move(x + 0.7 * width, y + height / 2);
  await page.mouse.down();
  await report(page);
  await page.mouse.move(x + 0.8 * width, y + height / 2);
  const { mttf } = await report(page);
  await page.mouse.up();
  const [, percent] = /^\+([\d.]+)% from 3\.6490$/.exec(await page.locator(".mttf .moved").innerText());
  assertNear(Number(percent), 100 * (mttf.value / 3.64899247 - 1), 0.5);
  await shows(card(page, "reliability").locator(".legend"), "Before");
  await button(page, "Undo").click();
  assert.equal(await box(page, "scaleBusy").inputValue(), "3");
});

test("the paper's experiments wait under one heading", async (t) => {
  const page = await open(t);
  await quiet(page);
  assert.equal(await card(page, "sojourn").count(), 0);
  await openExperiments(page);
  await card(page, "sojourn").locator("canvas").waitFor();
});

test("one choice of units holds for fields, answers, tabs and lessons, and leaves the scenario alone", async (t) => {
  const page = await open(t, example("chip"));
  const { mttf } = await report(page);
  await page.getByLabel("Unit of temperatures").selectOption("°C");
  await page.getByLabel("Unit of lives").selectOption("hours");
  await shows(page.locator(".mttf"), "hours");
  const shown = Number((await page.locator(".mttf strong").innerText()).replaceAll(",", ""));
  assertNear(shown / mttf.value, 8760, 1);
  assert.deepEqual(await scenarioOf(page), example("chip"));
  await box(page, "package.ambient").fill("35");
  assertNear((await scenarioOf(page)).package.ambient, 308.15, 1e-9);
  await quiet(page);
  assert.doesNotMatch(await page.locator(".particulars").innerText(), /\d\syears/);
  await openTab(page, tab(page, "redundancy"));
  assert.equal(await box(page, "scaleBusy").inputValue(), "26280");
  await page.getByRole("link", { name: "Lessons" }).click();
  const lesson = page.locator("section", { has: page.locator("#spares") });
  await shows(lesson.locator("data"), "26,280 hours");
  await lesson.scrollIntoViewIfNeeded();
  await shows(lesson.locator(".mttf"), "31,965");
});

test("a table's bounds are in the same unit as its lives", async (t) => {
  const page = await open(t, example("markov"));
  await page.getByLabel("Unit of lives").selectOption("years");
  await quiet(page);
  const csv = await downloaded(page, card(page, "sweep").getByRole("button", { name: "CSV" }));
  const [headings, ...rows] = csv
    .toString()
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(",").slice(-3));
  assert.deepEqual(headings, ["Mean life (years)", "Low (years)", "High (years)"]);
  for (const [life, low, high] of rows) for (const bound of [low, high]) assertNear(bound / life, 1, 1e-6);
});

test("on a phone, the chain, its rates and the verdict are whole", async (t) => {
  const page = await open(t, { ...example("markov"), requirement: { ppm: 1000, time: 20_000 } }, PHONE);
  await box(page, "transitions.0.rate").fill("1e-4");
  await quiet(page);
  for (const part of [
    card(page, "diagram").locator(".scroller"),
    page.locator(".editor .sideways"),
    page.locator(".dock p"),
  ])
    assert.ok(
      await part.evaluate(({ scrollWidth, clientWidth }) => scrollWidth <= clientWidth),
      `${part} is cut off`,
    );
});

test("a lesson answers the guess, and shows a change against the curve before it", async (t) => {
  const page = await newPage(t);
  await page.goto(`${shared.home}lessons.html`);
  for (const guesses of await page.locator("main > section > fieldset").all()) {
    const replies = [];
    for (const guess of await guesses.getByRole("radio").all()) {
      await guess.check();
      replies.push(await guesses.locator(".reply").innerText());
    }
    assert.equal(replies.filter((reply) => /^Right\. \w/.test(reply)).length, 1, replies.join());
    assert.equal(replies.filter((reply) => /^Not so\. \w/.test(reply)).length, replies.length - 1);
  }
  const first = page.locator("main > section").first();
  await first.scrollIntoViewIfNeeded();
  await status(first, "done");
  await first.getByRole("slider").first().press("PageUp");
  await shows(first.locator(".legend"), "Before");
  await assertAccessible(page);
});
