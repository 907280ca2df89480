import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertAccessible,
  box,
  button,
  card,
  open,
  openTab,
  picture,
  quiet,
  report,
  shows,
} from "../support/browser.js";
import { example } from "../support/files.js";

const verdict = (page) => page.locator(".headline .verdict");

test("every tab takes a requirement, and answers it in a sentence", async (t) => {
  const page = await open(t);
  for (const tab of await page.locator("nav button").all()) {
    await openTab(page, tab);
    if (!(await report(page)).requirement) await button(page, "Add a requirement").click();
    await shows(verdict(page), /fail\s+by\s+then/);
    const { requirement } = await report(page);
    const lead = requirement.conclusive
      ? requirement.met
        ? "Meets"
        : "Misses"
      : "(Too close to call for|Inconclusive for|Not shown to meet)";
    assert.match(
      await verdict(page).innerText(),
      new RegExp(
        `^${lead} ${requirement.ppm.toLocaleString("en")} ppm in .*The limit (is reached after|holds for)`,
      ),
    );
  }
});

test("a spare turns a missed requirement into a met one, with its margin", async (t) => {
  const page = await open(t, example("redundancy-ppm"));
  await shows(verdict(page), /^Misses 1 ppm in 7 years/);
  await box(page, "cores").fill("34");
  await shows(verdict(page), /^Meets 1 ppm in 7 years/);
  assert.match(await verdict(page).innerText(), /times fewer than allowed/);
  await quiet(page);
  await assertAccessible(page);
});

test("a verdict whose diagnostics fail is inconclusive, and says why", async (t) => {
  // Eight of twelve cores must fail. Once the first four have, the rest fail a hundred times as fast.
  const cores = [...Array(12).keys()];
  const row = (set) => {
    const failed = cores.filter((core) => (set >> core) & 1);
    const scales = cores.map((core) => (failed.includes(core) ? 0 : (set & 15) === 15 ? 1e3 : 1e5));
    return failed.length < 8 ? `${failed.join(",") || "#"} ${scales.join(" ")}\n` : "";
  };
  const page = await open(t, {
    version: 1,
    model: "multicore",
    shape: 1,
    baselines: false,
    agingTable: { text: [...Array(1 << 12).keys()].map(row).join("") },
    requirement: { time: 700, ppm: 0.01 },
    solver: { seed: 1, maxTrials: 1000 },
  });
  assert.equal((await report(page)).requirement.conclusive, false);
  assert.match(await verdict(page).innerText(), /^Inconclusive for 0.01 ppm.*intervals are widened\.$/);
});

test("Weibull paper reaches one in a billion, with a band, even without a requirement", async (t) => {
  const page = await open(t, example("multicore"));
  await quiet(page);
  const reliability = card(page, "reliability");
  const plain = await picture(reliability);
  await reliability.getByText("Weibull paper").click();
  await reliability.locator(".waiting").waitFor({ state: "detached" });
  assert.notEqual(await picture(reliability), plain);
  await button(reliability, "Table of Reliability").click();
  const [, share, low, high] = (
    await reliability.locator("tbody tr").first().locator("th, td").allInnerTexts()
  ).map((text) => Number(text.replace("−", "-")));
  assert.ok(Math.abs(share / 1e-9 - 1) < 0.05 && low < share && share < high, `${low} ${share} ${high}`);
});

test("the sweep and the design search aim at the ppm life, or at the mean", async (t) => {
  const page = await open(t, { ...example("redundancy-ppm"), cores: 34 });
  await quiet(page);
  await shows(card(page, "designs"), /a life to 1 ppm of/);
  await shows(card(page, "sweep"), /The life to 1 ppm as one number changes/);
  await card(page, "designs").getByRole("group", { name: "Aim at" }).getByText("Mean life").click();
  await shows(card(page, "designs"), /a mean life of/);
});
