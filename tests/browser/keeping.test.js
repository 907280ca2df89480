// Nothing that the user did is lost.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertNear,
  box,
  button,
  drop,
  newPage,
  open,
  openTab,
  report,
  scenarioOf,
  shared,
  shows,
  tab,
} from "../support/browser.js";
import { example, referenceInput } from "../support/files.js";

const counts = (page) =>
  Promise.all(["cores", "active", "required", "load"].map((path) => box(page, path).inputValue()));
const focused = (page) =>
  page
    .locator("corelife-calculator")
    .evaluate(
      ({ shadowRoot: { activeElement } }) =>
        activeElement && { id: activeElement.id, tag: activeElement.tagName },
    );

test("Undo and Redo bring back the counts that a slider pushed, by button and by key", async (t) => {
  const page = await open(t);
  await report(page);
  assert.ok(await button(page, "Undo").isDisabled());
  await page.getByLabel("Cores on the chip, slider").click({ position: { x: 14, y: 8 } });
  const pushed = await counts(page);
  assert.ok(
    pushed.every((count) => Number(count) < 32),
    pushed.join(),
  );
  await button(page, "Undo").click();
  assert.deepEqual(await counts(page), ["36", "34", "32", "10"]);
  await button(page, "Redo").click();
  assert.deepEqual(await counts(page), pushed);
  await page.locator("h1").click();
  await page.keyboard.press("ControlOrMeta+z");
  assertNear((await report(page)).mttf.value, 3.64899247, 4e-5);
  await page.keyboard.press("ControlOrMeta+Shift+z");
  assert.deepEqual(await counts(page), pushed);
});

test("the pushed counts also come back with the slider", async (t) => {
  const page = await open(t);
  await report(page);
  const slider = page.getByLabel("Cores on the chip, slider");
  await slider.press("Home");
  await slider.press("End");
  assert.deepEqual((await counts(page)).slice(1), ["34", "32", "10"]);
});

test("deleting a state says which transitions went with it, and can be undone", async (t) => {
  const page = await open(t, example("markov"));
  await report(page);
  await page
    .locator("[data-path=states]")
    .getByRole("button", { name: /^Remove/ })
    .nth(1)
    .click();
  const remark = page.locator(".notice", { hasText: /3 good.*2 transitions/ });
  await remark.waitFor();
  assert.equal((await scenarioOf(page)).transitions.length, 1);
  await button(remark, "Undo").click();
  assert.deepEqual(await scenarioOf(page), example("markov"));
});

test("focus goes to a new row, and stays in the form when its row is removed", async (t) => {
  const page = await open(t, example("markov"));
  await report(page);
  const states = page.locator("[data-path=states]");
  await states.getByRole("button", { name: /^Add/ }).click();
  assert.equal((await focused(page)).id, "states-4-name");
  await states
    .getByRole("button", { name: /^Remove/ })
    .last()
    .press("Enter");
  assert.equal((await scenarioOf(page)).states.length, 4);
  assert.equal((await focused(page))?.tag, "BUTTON");
  await button(page, "Reset").press("Enter");
  assert.equal((await focused(page))?.tag, "BUTTON");
});

test("an edited example drops its description, and Reset brings it back", async (t) => {
  const page = await open(t);
  await shows(page, "The chip needs 32 cores and has 36.");
  await box(page, "cores").fill("40");
  assert.doesNotMatch(await page.locator(".description").innerText(), /has 36/);
  assert.equal((await scenarioOf(page)).description, undefined);
  await button(page, "Reset").click();
  await shows(page, "The chip needs 32 cores and has 36.");
});

test("work, files and pins survive a change of tab, the lessons and a reload, until they are cleared", async (t) => {
  const page = await open(t);
  await box(page, "load").fill("20");
  const spares = await report(page);
  await drop(page, {
    "plan.flp": referenceInput("tiles-2x2.flp"),
    "run.ptrace": referenceInput("tiles-2x2.ptrace"),
  });
  await shows(page, "This chip of 20 blocks");
  await report(page);
  await button(page, "Pin").click();
  await page.getByLabel("Name of design 1").fill("As drawn");
  await box(page, "package.ambient").fill("300");
  const chip = await report(page);
  async function assertKept() {
    assert.deepEqual(await report(page), chip);
    assert.equal(await page.getByLabel("Name of design 1").inputValue(), "As drawn");
    await openTab(page, tab(page, "redundancy"));
    assert.deepEqual(await report(page), spares);
    await openTab(page, tab(page, "chip"));
  }
  await assertKept();
  await page.getByRole("link", { name: "Lessons" }).click();
  await page.locator("header a").first().click();
  await assertKept();
  await page.reload();
  await assertKept();
  await button(page, "Undo").click();
  assert.equal((await scenarioOf(page)).package?.ambient, undefined);

  page.on("dialog", (dialog) => dialog.accept());
  await Promise.all([page.waitForEvent("load"), button(page, "Clear it").click()]);
  assertNear((await report(page)).mttf.value, 3.64899247, 4e-5);
  await openTab(page, tab(page, "chip"));
  assert.deepEqual(await scenarioOf(page), example("chip"));
  assert.equal(await page.locator(".comparison").count(), 0);
});

test("a link does not cost the work that it replaces", async (t) => {
  const page = await open(t, example("redundancy-standby"));
  const link = page.url();
  await box(page, "load").fill("20");
  await report(page);
  await page.goto(`${shared.home}lessons.html`);
  await page.goto(link);
  assert.equal((await report(page)).load, 10);
  await button(page, "Undo").click();
  assert.equal((await report(page)).load, 20);
});

test("an embedded calculator keeps nothing in the browser", async (t) => {
  const page = await newPage(t);
  await page.goto(`${shared.home}embed.html?preset=redundancy`);
  await box(page, "load").fill("20");
  await page.getByLabel("Unit of lives").selectOption("hours");
  await report(page);
  assert.deepEqual(await page.evaluate(async () => [await indexedDB.databases(), localStorage.length]), [
    [],
    0,
  ]);
});

test("the page works where the browser refuses to keep anything", async (t) => {
  const page = await newPage(t);
  await page.addInitScript(() => {
    const get = () => {
      throw new DOMException("Denied", "SecurityError");
    };
    for (const store of ["indexedDB", "localStorage"]) Object.defineProperty(window, store, { get });
  });
  await page.goto(shared.home);
  await box(page, "active").fill("32");
  await page.getByLabel("Unit of lives").selectOption("hours");
  assertNear((await report(page)).mttf.value, 3.62534269, 4e-5);
});
