import { evaluate } from "corelife";
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertAccessible,
  assertNear,
  newPage,
  open,
  openTab,
  report,
  shared,
  shows,
  status,
} from "../support/browser.js";
import { example } from "../support/files.js";

for (const options of [
  { colorScheme: "light" },
  { colorScheme: "dark", viewport: { width: 360, height: 740 } },
]) {
  test(`each lesson has a prediction, a live widget that fits, and a formula (${options.colorScheme})`, async (t) => {
    const page = await newPage(t, options);
    await page.goto(`${shared.home}lessons.html`);
    const lessons = await page.locator("main > section").all();
    assert.equal(lessons.length, 10);
    for (const lesson of lessons) {
      await lesson.getByRole("radio").first().check();
      await lesson.locator("corelife-calculator").scrollIntoViewIfNeeded();
      await status(lesson, "done");
      await lesson.getByText("Show the explanation").click();
      await lesson.locator("math").waitFor();
      assert.equal(await lesson.locator(".error, .notice").count(), 0);
      assert.equal(
        await lesson.locator(".calculator").evaluate((root) => root.scrollHeight - root.clientHeight),
        0,
        await lesson.locator("h2").first().innerText(),
      );
    }
    await assertAccessible(page);
  });
}

test("the figures that the lessons quote are the engine's", async () => {
  const life = async (name, changes) => (await evaluate({ ...example(name), ...changes })).mttf.value;
  assertNear(
    (await life("redundancy-standby")) / (await life("redundancy-standby", { cores: 32 })),
    1.64,
    0.005,
  );
  assertNear(await life("redundancy-standby", { load: 20 }), 2.55, 0.005);
  assertNear(await life("multicore", { required: 12 }), 44_800, 50);
  const { mttf } = await evaluate({
    ...example("multicore"),
    solver: { trials: 1000, sampler: "plain", seed: 1 },
  });
  assertNear(mttf.high / mttf.value - 1, 0.014, 0.001);
  const { improvements } = await evaluate({ ...example("noc"), faultInjection: false });
  const gain = (module) =>
    improvements.find(({ path }) => path === `modules.${module}.protection.reduction`).gain;
  assert.deepEqual(
    [3, 0].map((module) => Math.round(100 * gain(module))),
    [37, 3],
  );
  const stack = example("chip-stack");
  const peak = async (changes) => (await evaluate({ ...stack, ...changes })).blocks[0].kelvin;
  const goodBonds = stack.layers.map((layer) =>
    layer.conductivity === 2 ? { ...layer, conductivity: 130 } : layer,
  );
  const idleMemory = { text: stack.power.text.replace(/( 1){4}\n$/, " 0 0 0 0\n") };
  assertNear((await peak()) - (await peak({ layers: goodBonds })), 21, 0.5);
  assertNear((await peak()) - (await peak({ power: idleMemory })), 1.4, 0.05);
  const [bare, spared] = await Promise.all(
    [32, 33].map((cores) => evaluate({ ...example("redundancy-ppm"), cores })),
  );
  assertNear(spared.mttf.value / bare.mttf.value, 1.25, 0.02);
  assertNear(spared.requirement.life.value / bare.requirement.life.value, 6, 0.2);
  for (const [shape, years] of [
    [1, 2235],
    [1.64, 231],
    [4, 32],
  ])
    assertNear(await life("qualification-data-centre", { life: { kind: "weibull", shape } }), years, 0.5);
  assert.ok((await life("management-dvfs")) > (await life("management")));
});

test("a model says how it is computed, and every field explains itself", async (t) => {
  const page = await open(t);
  for (const tab of await page.locator("nav button").all()) {
    await openTab(page, tab);
    await report(page);
    const method = page.locator("details", { hasText: "How this is computed" });
    await method.evaluate((panel) => (panel.open = true));
    await shows(method, /Source\..*20\d\d/);
    const unexplained = await page
      .locator(".field:not([data-path^=mesh]) > .help")
      .evaluateAll((all) => all.filter((help) => !help.textContent.trim()).map(({ id }) => id));
    assert.deepEqual(unexplained, []);
  }
});
