// docs/walkthrough.md, step by step. The page must say what the text quotes.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { box, button, downloaded, drop, open, ranking, report, shows } from "../support/browser.js";
import { project } from "../support/files.js";

const read = (...parts) => readFileSync(project("docs", ...parts), "utf8");
const files = (...names) => Object.fromEntries(names.map((name) => [name, read("walkthrough", name)]));

test("the walk-through leads from files and tests to its verdict", async (t) => {
  const page = await open(t);
  const text = read("walkthrough.md");
  const quotedFigures = [...text.matchAll(/\*\*([+\d][^*]*)\*\*/g)].map(([, figure]) => figure);
  const [watts, relative, covered, gain] = quotedFigures;
  const [unmet, met] = [...text.matchAll(/^> (.*)/gm)].map(([, verdict]) => verdict);
  const headline = page.locator(".headline");

  await report(page);
  await drop(page, files("die.flp", "power.ptrace"));
  await shows(page, watts);
  await shows(headline, relative);
  await drop(page, files("mission.csv"));
  await shows(page, "87,600 hours in 10 years");
  await drop(page, files("tests.csv"));
  await page.getByLabel("Area of the tested die").fill("64");
  await button(page, "Use for a floorplan").click();
  await shows(headline, "0 of 231 units failed");
  await box(page, "requirement.time").fill("10");
  await box(page, "requirement.ppm").fill("750");
  await shows(headline, unmet);
  await shows(headline, covered);

  await report(page);
  await button(page, "Pin").click();
  const row = (await ranking(page)).locator("li", { hasText: "Hot cabinet: ambient" });
  await shows(row, gain);
  await row.getByRole("button", { name: /^Apply/ }).click();
  await shows(headline, met);
  assert.equal(await box(page, "mission.modes.2.ambient").inputValue(), "60 °C");
  await shows(page.locator(".comparison"), /338\.15\sK → 333\.15\sK/);
  await report(page);
  const sheet = (await downloaded(page, button(page, "Review sheet"))).toString();
  assert.ok(sheet.replaceAll("&nbsp;", " ").includes(met));
  assert.doesNotMatch(sheet, /TDDB/, "the constants of a mechanism that is off are no inputs");
});
