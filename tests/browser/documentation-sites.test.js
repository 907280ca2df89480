// The recipes of docs/embedding.md, in sites built by the real tools.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { serve } from "../../scripts/serve.mjs";
import { ensureDocumentationTools } from "../../scripts/setup/python.mjs";
import { assertNear, box, button, CLIPBOARD, copied, newPage, report, shows } from "../support/browser.js";
import { project } from "../support/files.js";

async function visit(t, name, assets, command) {
  const cwd = mkdtempSync(join(tmpdir(), "corelife-"));
  const server = await serve(join(cwd, "site"));
  t.after(() => {
    server.close();
    rmSync(cwd, { recursive: true });
  });
  cpSync(project("tests/sites", name), cwd, { recursive: true });
  for (const file of ["corelife.js", "corelife.wasm"])
    cpSync(project("dist", file), join(cwd, assets, "corelife", file));
  execFileSync(ensureDocumentationTools(), ["-m", ...command], {
    cwd,
    env: { ...process.env, SITE_URL: server.address },
    stdio: "pipe",
  });
  const page = await newPage(t, CLIPBOARD);
  await page.goto(server.address);
  assertNear((await report(page)).mttf.value, 3.64899247, 4e-5);
  return page;
}

/** The site has only the two files. */
async function assertLinkOpensInFull(page) {
  await box(page, "active").fill("32");
  await button(page, "Open in full").click();
  const full = page.locator("corelife-overlay");
  await shows(full, "3.6253");
  const link = await copied(page, "Copy link", full);
  await page.goto("about:blank");
  await page.goto(link);
  await shows(full, "3.6253");
  await button(full, "Close").click();
}

test("MkDocs Material, with instant navigation and its dark theme", async (t) => {
  const page = await visit(t, "mkdocs", "docs", ["mkdocs", "build"]);
  await box(page, "load").fill("");
  await box(page, "load").pressSequentially("inf/s");
  assert.equal(await box(page, "load").inputValue(), "inf/s");
  await page.evaluate(() => (window.sameDocument = true));
  await page.locator("article").getByRole("link", { name: "heat" }).click();
  await shows(page, "This 3×4 mesh");
  await page.getByTitle("Go dark").click();
  await page.locator(".calculator.dark").waitFor();
  await page.goBack();
  await shows(page, "3.6490");
  assert.equal(await page.evaluate(() => window.sameDocument), true);
  await assertLinkOpensInFull(page);
});

test("Sphinx, whose arrow keys turn the page", async (t) => {
  const page = await visit(t, "sphinx", "_static", ["sphinx", ".", "site"]);
  await page.getByRole("slider").first().press("ArrowRight");
  await shows(page, "3.6539");
  assert.doesNotMatch(page.url(), /next/);
  await page.locator("canvas").first().click();
  await page.keyboard.press("ArrowRight");
  await assertLinkOpensInFull(page);
  await page.locator("h1").first().click();
  await page.keyboard.press("ArrowRight");
  await page.waitForURL(/next/);
});
