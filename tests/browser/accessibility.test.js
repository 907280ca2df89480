import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, box, open, quiet, ranking, status } from "../support/browser.js";
import { example, jsonFiles } from "../support/files.js";

const models = new Set(jsonFiles("examples").map((file) => example(file.replace(".json", "")).model));
const SCREENS = [
  { colorScheme: "light", viewport: { width: 1280, height: 900 } },
  { colorScheme: "dark", viewport: { width: 360, height: 740 } },
];

async function unfoldAll(page) {
  await ranking(page);
  await quiet(page);
  await page.locator("details").evaluateAll((all) => all.forEach((details) => (details.open = true)));
  await page
    .getByRole("button", { name: /^Table/ })
    .first()
    .click();
}

for (const model of models) {
  for (const screen of SCREENS) {
    test(`${model} has no axe violations, ${screen.colorScheme} at ${screen.viewport.width} px`, async (t) => {
      const page = await open(t, example(model), screen);
      await unfoldAll(page);
      await assertAccessible(page);
    });
  }

  test(`Tab reaches every control of ${model} at 360 px`, async (t) => {
    const page = await open(t, example(model), SCREENS[1]);
    await unfoldAll(page);
    const controls = page
      .locator("corelife-calculator")
      .locator("input:enabled, select, button:enabled, summary, textarea");
    await controls.evaluateAll((all) =>
      all.forEach((control) => control.addEventListener("focus", () => (control.reached = true))),
    );
    await page.locator("nav button").last().focus();
    for (let presses = (await controls.count()) + 20; presses > 0; presses--)
      await page.keyboard.press("Tab");
    assert.deepEqual(
      await controls.evaluateAll((all) =>
        all.filter(({ reached }) => !reached).map(({ outerHTML }) => outerHTML),
      ),
      [],
    );
  });
}

test("a page with an error has no axe violations", async (t) => {
  const page = await open(t);
  await quiet(page);
  await box(page, "cores").fill("1,000");
  await status(page, "refused");
  await assertAccessible(page);
});
