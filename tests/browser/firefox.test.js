import assert from "node:assert/strict";
import { test } from "node:test";
import puppeteer from "puppeteer-core";
import { ensureFirefox } from "../../scripts/setup/browser.mjs";
import { open, report, shared } from "../support/browser.js";
import { jsonFiles, readJson } from "../support/files.js";

test("every frozen link gives the same report in Firefox as in Chromium", async (t) => {
  const firefox = await puppeteer.launch({ browser: "firefox", executablePath: await ensureFirefox() });
  t.after(() => firefox.close());
  for (const file of jsonFiles("tests/frozen/v1")) {
    const { link, scenario } = readJson("tests/frozen/v1", file);
    const page = await firefox.newPage();
    await page.goto(shared.home + link);
    const found = await page.waitForFunction(
      () => JSON.stringify(document.querySelector("corelife-calculator")?.report),
      { polling: 100, timeout: 120_000 },
    );
    const inFirefox = await found.jsonValue();
    await page.close();
    const inChromium = await open(t, scenario);
    assert.deepEqual(JSON.parse(inFirefox), await report(inChromium), file);
    await inChromium.close();
  }
});
