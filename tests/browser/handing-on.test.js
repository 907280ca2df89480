// What comes out of the page: comparisons, links, review sheets, pictures and print.
import { evaluate } from "corelife";
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertAccessible,
  assertNear,
  box,
  button,
  card,
  CLIPBOARD,
  copied,
  downloaded,
  drop,
  newPage,
  open,
  quiet,
  ranking,
  report,
  shared,
  shows,
  status,
} from "../support/browser.js";
import { example, readJson } from "../support/files.js";

const HOSTILE = "<img src=x onerror=alert(1)> | *A*";
const chip = {
  ...example("chip"),
  title: HOSTILE,
  description: undefined,
  synthetic: { rows: 2, cols: 2 },
  requirement: { ppm: 100, time: 3 },
};

const rowOf = (scope, heading) =>
  scope.locator(".comparison tr", { has: scope.getByRole("rowheader", { name: heading }) });
const cellsOf = async (scope, heading) =>
  (await rowOf(scope, heading).locator("td").allInnerTexts()).map((text) => text.replaceAll("\u00a0", " "));

async function pin(page, name) {
  await report(page);
  await button(page, "Pin").click();
  await page
    .getByLabel(/^Name of design/)
    .last()
    .fill(name);
}

test("designs are compared in words and maps, and a link keeps them", async (t) => {
  const page = await open(t, chip, CLIPBOARD);
  const first = await report(page);
  await pin(page, HOSTILE);
  await box(page, "package.ambient").fill("308.15");
  const cooler = await report(page);
  await pin(page, "Cooler");
  assert.deepEqual(await cellsOf(page, /^Ambient/), ["318.15 K", "318.15 K → 308.15 K"]);
  const lives = await cellsOf(page, "Mean life");
  assertNear(
    Number(/\(\+([\d.]+)%\)/.exec(lives[1])[1]),
    100 * (cooler.mttf.value / first.mttf.value - 1),
    0.5,
  );
  assert.deepEqual(await page.locator(".side-by-side h2").allInnerTexts(), [HOSTILE, "Cooler"]);
  await quiet(page);
  await assertAccessible(page);

  const other = await newPage(t);
  await other.goto(await copied(page, "Copy link"));
  await other.locator(".side-by-side canvas").nth(1).waitFor();
  assert.deepEqual(await cellsOf(other, "Mean life"), lives);
  await button(other, `Load ${HOSTILE}`).click();
  assert.deepEqual((await report(other)).mttf, first.mttf);
});

test("a changed choice is named, and a fifth design is refused", async (t) => {
  const page = await open(t);
  await pin(page, "Weibull");
  await box(page, "life").selectOption("exponential");
  await shows(page.locator(".comparison"), "Weibull → Exponential");
  for (const load of ["11", "12", "13", "14"]) {
    await box(page, "load").fill(load);
    await report(page);
    await button(page, "Pin").click();
  }
  await shows(page, "Four designs are pinned");
  assert.equal(await page.getByLabel(/^Name of design/).count(), 4);
});

test("pinned designs answer the present requirement", async (t) => {
  const page = await open(t, { ...chip, requirement: undefined });
  await pin(page, "Before");
  await button(page, "Add a requirement").click();
  await box(page, "requirement.time").fill("3");
  await box(page, "requirement.ppm").fill("5000");
  await box(page, "package.ambient").fill("308.15");
  await report(page);
  const { life } = (await evaluate({ ...chip, requirement: { ppm: 5000, time: 3 } })).requirement;
  await shows(rowOf(page, "Life to 5,000 ppm"), /%/);
  assertNear(parseFloat((await cellsOf(page, "Life to 5,000 ppm"))[0]) / life.value, 1, 1e-3);
  assert.match((await cellsOf(page, "Failed by 3 years"))[0], /: (met|missed)$/);
  await shows(card(page, "reliability").locator(".legend"), "Before");
  assert.equal(await rowOf(page, /^Requirement/).count(), 0);
});

test("relative years are not put in percent of calibrated ones", async (t) => {
  const page = await open(t, { ...chip, calibration: undefined });
  await pin(page, "Relative");
  await box(page, "calibration.mttf").evaluate((input) => (input.closest("details").open = true));
  await box(page, "calibration.mttf").fill("60");
  await shows(rowOf(page, "Mean life"), "years, relative");
  assert.doesNotMatch((await cellsOf(page, "Mean life"))[1], /%|relative/);
});

test("an added entry is named as such, and the others as unchanged", async (t) => {
  const page = await open(t, { ...example("multicore"), solver: { trials: 1000 } });
  await pin(page, "Steady");
  await button(page, "Add a phase").click();
  await shows(rowOf(page, "Phase 2: utilization"), "added: ");
  assert.equal(await rowOf(page, /^Phase( 1)?: utilization/).count(), 0);
});

test("a frozen link to a comparison opens with its designs", async (t) => {
  const { link, designs } = readJson("tests/frozen/v1/redundancy-compared.json");
  const page = await newPage(t);
  await page.goto(shared.home + link);
  await shows(page.locator(".comparison"), /3\.6253/);
  assert.deepEqual(
    await page.getByLabel(/^Name of design/).evaluateAll((all) => all.map(({ value }) => value)),
    designs.map(({ name }) => name),
  );
});

test("the review sheet stands alone, says all that the verdict rests on, and reopens", async (t) => {
  const page = await open(t, { ...chip, volts: 1.05, passive: ["nothing*"] });
  const found = await report(page);
  assert.ok(found.warnings.length > 0);
  const sheet = (await downloaded(page, button(page, "Review sheet"))).toString();
  const reader = await newPage(t, { offline: true });
  const requests = [];
  reader.on("request", (request) => requests.push(request.url()));
  await reader.setContent(sheet);
  assert.equal(await reader.locator("h1").innerText(), HOSTILE);
  assert.deepEqual(await reader.locator("main > h2").allInnerTexts(), [
    "Verdict",
    "Calibration",
    "Notices",
    "Inputs",
    "Figures",
    "Method",
    "To reopen",
  ]);
  const text = await reader.locator("main").innerText();
  const answer = await page.locator(".mttf strong").innerText();
  for (const part of [
    answer,
    "100 ppm",
    "relative",
    "1.05 V",
    `Corelife ${readJson("package.json").version}`,
    ...found.warnings,
  ])
    assert.ok(text.replaceAll("\u00a0", " ").includes(part.replaceAll("\u00a0", " ")), part);
  assert.ok((await reader.locator("#figures .plot svg").count()) >= 2);
  assert.deepEqual([await reader.locator("script, img, canvas, button").count(), requests], [0, []]);
  await assertAccessible(reader);

  const saved = await downloaded(reader, reader.getByRole("link", { name: "the scenario with its files" }));
  assert.deepEqual((await evaluate(JSON.parse(saved))).mttf, found.mttf);
  const fresh = await open(t);
  await report(fresh);
  await drop(fresh, { "scenario.json": saved.toString() });
  await shows(fresh, "This chip of");
  assert.deepEqual(await report(fresh), found);
});

test("the summary is Markdown, with the seed and a scenario that gives the same digits", async (t) => {
  const page = await open(
    t,
    { ...example("multicore-pair"), title: HOSTILE, solver: { method: "monteCarlo", trials: 2000 } },
    CLIPBOARD,
  );
  const found = await report(page);
  const summary = await copied(page, "Copy summary");
  assert.equal(summary.split("\n")[0], String.raw`# \<img src=x onerror=alert(1)\> \| \*A\*`);
  assert.ok(summary.includes(await page.locator(".mttf strong").innerText()));
  assert.ok(summary.includes(`Seed ${found.seed}.`));
  assert.deepEqual(await evaluate(JSON.parse(/```json\n([^]*)```/.exec(summary)[1])), found);
});

test("the summary has the ranking's findings, and no search that was never run", async (t) => {
  const page = await open(t, chip, CLIPBOARD);
  await report(page);
  await ranking(page);
  await quiet(page);
  const summary = await copied(page, "Copy summary");
  assert.match(summary, /^- What matters most\..* It pays most to cool/m);
  assert.doesNotMatch(summary, /How many tiles/);
});

test("the clipboard is asked within the click, as Safari demands, and a closed one shows the text", async (t) => {
  const page = await open(t);
  await report(page);
  await page.evaluate(() => {
    window.steps = [];
    addEventListener("click", () => window.steps.push("end of click"));
    navigator.clipboard.write = ([item]) => {
      window.steps.push(item.constructor.name);
      return Promise.reject(new Error("Denied"));
    };
  });
  await button(page, "Copy link").click();
  assert.match(await page.getByLabel("Text to copy").inputValue(), /#s1=/);
  assert.deepEqual(await page.evaluate(() => window.steps), ["ClipboardItem", "end of click"]);
});

test("an exported picture says what it shows", async (t) => {
  const page = await open(t);
  await quiet(page);
  const svg = await downloaded(page, card(page, "reliability").getByRole("button", { name: "SVG" }));
  const words = svg
    .toString()
    .replace(/<[^>]*>/g, " ")
    .replace(/\s+/g, " ");
  assert.match(
    words,
    /With 34 active cores, 2 spares and 32 needed, this chip lives on average 3\.6490 years/,
  );
});

test("in print, no plot leaves its card, and no card covers another", async (t) => {
  const page = await open(t, chip, { colorScheme: "dark" });
  await quiet(page);
  await page.emulateMedia({ media: "print" });
  await page.setViewportSize({ width: 700, height: 1000 });
  const faults = await page.locator(".calculator").evaluate((root) => {
    const cards = [...root.querySelectorAll(".headline, [data-plot], .inputs")].filter(
      (card) => card.offsetHeight > 0,
    );
    const overlap = (a, b) =>
      Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
      Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
    const boxOf = (element) => element.getBoundingClientRect();
    const spills = (card) =>
      [...card.querySelectorAll("canvas")].some(
        (plot) => boxOf(plot).right > boxOf(card).right + 1 || boxOf(plot).bottom > boxOf(card).bottom + 1,
      );
    const faulty = cards.filter(
      (card) => spills(card) || cards.some((other) => other !== card && overlap(boxOf(card), boxOf(other))),
    );
    return { cards: cards.length > 4, faulty: faulty.map((card) => card.dataset.plot ?? card.className) };
  });
  assert.deepEqual(faults, { cards: true, faulty: [] });
});

test("print leaves out what is out of date, and says so of an answer", async (t) => {
  const page = await open(t, chip);
  await report(page);
  await ranking(page);
  await page.evaluate(() => scrollTo(0, 0));
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
  await box(page, "requirement.ppm").fill("200");
  await page.locator(".ranking.outdated").waitFor();
  await box(page, "requirement.ppm").fill("-1");
  await status(page, "refused");
  await page.emulateMedia({ media: "print" });
  assert.equal(await page.locator(".ranking:visible, corelife-spare-search:visible").count(), 0);
  assert.match(
    await page
      .locator(".headline .answer")
      .evaluate((answer) => getComputedStyle(answer, "::before").content),
    /Out of date/,
  );
});

test("lessons that were never scrolled to are ready to print, with their explanations", async (t) => {
  const page = await newPage(t);
  await page.goto(`${shared.home}lessons.html`);
  for (const lesson of await page.locator("main > section").all()) await status(lesson, "done");
  assert.equal(await page.evaluate(() => scrollY), 0);
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  assert.equal(await page.locator("math:visible").count(), 10);
});
