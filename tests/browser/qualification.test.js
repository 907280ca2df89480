import { evaluate } from "corelife";
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertAccessible,
  assertNear,
  box,
  button,
  card,
  drop,
  open,
  openTab,
  quiet,
  report,
  scenarioOf,
  shows,
  tab,
} from "../support/browser.js";
import { example, referenceInput } from "../support/files.js";

const headline = (page) => page.locator(".headline");

const paste = (target, text) =>
  target.evaluate((element, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);

test("the tab opens on the automotive example, and says what the test covers", async (t) => {
  const page = await open(t);
  await page.locator("nav").getByText("Stress tests").click();
  await shows(headline(page), "The test does not cover the mission.");
  const said = (await headline(page).innerText()).replace(/\s+/g, " ");
  for (const words of [
    "10.8 years",
    "At most 461 FIT",
    "Not shown to meet 1,000 ppm in 15 years",
    "5,510 ppm",
  ])
    assert.ok(said.includes(words), said);
  await box(page, "tests.0.hours").fill("1400");
  await shows(headline(page), "The test covers the mission.");
  assert.equal(await page.locator(".published").count(), 0);
});

test("presets show the published figures beside ours, and the two agree", async (t) => {
  for (const name of ["", "-voltages", "-three-failures", "-times"]
    .map((end) => `qualification${end}`)
    .concat("chip-fatigue")) {
    const page = await open(t, example(name));
    await report(page);
    const figures = await page.locator(".published b").allInnerTexts();
    const numbers = figures.map((text) => Number(text.replaceAll(",", "").replace("−", "-")));
    assert.ok(numbers.length > 0, name);
    for (let place = 0; place < numbers.length; place += 2)
      assertNear(numbers[place + 1] / numbers[place], 1, 0.005);
  }
});

test("from pasted test results to a floorplan's ppm under a mission", async (t) => {
  const page = await open(t, example("qualification"));
  await report(page);
  const { tests } = example("qualification-times");
  const rows = tests.map(({ kelvin, units, hours, failures }) =>
    [parseInt(kelvin), units, hours, failures.join("; ")].join("\t"),
  );
  await paste(
    page.getByLabel("Paste the tests"),
    ["Tj (°C)\tUnits\tHours\tFailure times", ...rows].join("\r\n"),
  );
  await shows(page, "the energy and the shape are now fitted");
  await shows(card(page, "arrhenius"), "Arrhenius plot");
  const { estimates, forChip } = await report(page);
  assertNear(estimates.activationEnergyEv.value, 0.8512, 1e-4);
  await shows(card(page, "probability").locator(".legend"), "105 °C");
  await quiet(page);
  await assertAccessible(page);

  await button(page, "Use for a floorplan").click();
  await shows(card(page, "floorplan"), "Give the area");
  await page.getByLabel("Area of the tested die").fill("25");
  await button(page, "Use for a floorplan").click();
  await shows(headline(page), "from the best fit to stress tests in which 64 of 175 units failed");
  assert.match(await page.locator("nav [aria-current=true]").innerText(), /^Floorplan/);

  const [floorplan, power] = ["flp", "ptrace"].map((ending) => referenceInput(`tiles-2x2.${ending}`));
  const mission = "Mode,Hours,Ambient (°C),Power factor\nparked,9000,10,0.1\ndriving,3000,35,1\n";
  await drop(page, { "die.flp": floorplan, "die.ptrace": power, "mission.csv": mission });
  await shows(card(page, "mission"), "“driving”");
  await box(page, "mission.years").fill("15");
  await shows(page, "12,000 hours in 15 years");
  const expected = await evaluate({
    version: 1,
    model: "chip",
    floorplan: { text: floorplan },
    power: { text: power },
    heat: { model: "resolved" },
    ...forChip,
    calibration: { ...forChip.calibration, area: 25e-6 },
    mission: {
      years: 15,
      modes: [
        { hours: 9000, ambient: 283.15, powerScale: 0.1 },
        { hours: 3000, ambient: 308.15 },
      ],
    },
    requirement: { time: 15, ppm: 1000 },
  });
  assertNear((await report(page)).requirement.failed.value / expected.requirement.failed.value, 1, 1e-9);
  await shows(headline(page), /1,000 ppm in 15 years/);
  await quiet(page);
  await assertAccessible(page);
});

test("a floorplan keeps its own requirement when tests are carried to it, and its answer gets the focus", async (t) => {
  const requirement = { time: 10, ppm: 750 };
  const page = await open(t, { ...example("chip"), requirement });
  await report(page);
  await openTab(page, tab(page, "qualification"));
  await page.getByLabel("Area of the tested die").fill("64");
  await button(page, "Use for a floorplan").click();
  await shows(headline(page), "A bound.");
  assert.deepEqual((await scenarioOf(page)).requirement, requirement);
  assert.equal(await page.locator(".answer:focus").count(), 1);
});

test("a chip's headline says when its years are relative, and when they are a bound", async (t) => {
  const page = await open(t, example("chip"));
  await shows(headline(page), "These years are relative");
  await page.locator("nav").getByText("Stress tests").click();
  await page.getByLabel("Area of the tested die").fill("1 cm²");
  await button(page, "Use for a floorplan").click();
  await shows(headline(page), /A bound\. Calibrated to at least .* 0 of 231 units failed, at 60% confidence/);
  await shows(headline(page), "lives on average at least");
  assert.equal((await scenarioOf(page)).calibration.area, 1e-4);
});

test("faults stand in their row, and a refused paste is kept and changes nothing", async (t) => {
  const page = await open(t, example("qualification"));
  const editor = page.locator(".editor");
  await box(page, "tests.0.failures").fill("300");
  await shows(editor, "In row 1, there are more failures than units");
  await box(page, "tests.0.failures.times").fill("400; 500-1200 x2");
  await shows(editor, "a failure at 1200 hours comes after the test ended");
  await box(page, "tests.0.failures.times").fill("400; 500-900 x2");
  assert.deepEqual((await scenarioOf(page)).tests[0].failures, [400, [500, 900], [500, 900]]);
  await box(page, "mission.modes.0.hours").fill("200000");
  await shows(editor, "With row 1, the modes come to 200,000 hours");
  await box(page, "mission.modes.0.hours").fill("12000");
  const before = await report(page);
  const text = "Hours\tAmbient (°C)\n100\t45\n";
  await paste(page.getByLabel("Paste the mission"), text);
  await shows(editor, "This one has only the ambient");
  assert.equal(await page.getByLabel("Paste the mission").inputValue(), text);
  assert.deepEqual(await report(page), before);
});

test("a mission starts from a preset, and keeps its life in hours and in percent", async (t) => {
  const page = await open(t, example("chip"));
  await report(page);
  await button(page, "Automotive").click();
  await shows(card(page, "mission"), /“Hot”.* takes 8% of the time on and causes \d\d% of the wear/);
  const inPercent = await report(page);
  assert.ok(inPercent.notices.every(({ code }) => code !== "unusedField"));
  await button(page.locator(".editor"), "Hours").click();
  assert.equal(await box(page, "mission.modes.3.hours").inputValue(), "960");
  assertNear((await report(page)).mttf.value / inPercent.mttf.value, 1, 1e-9);
  await button(page.locator(".editor"), "Percent").click();
  assert.equal(await box(page, "mission.modes.3.percent").inputValue(), "8");
});
