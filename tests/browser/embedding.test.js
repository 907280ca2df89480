// The element in other people's pages. The host is always another origin than the calculator's.
import assert from "node:assert/strict";
import { createServer } from "node:http";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import {
  assertAccessible,
  assertNear,
  box,
  button,
  CLIPBOARD,
  copied,
  newPage,
  open,
  picture,
  quiet,
  report,
  shared,
  shows,
  status,
  tab,
} from "../support/browser.js";
import { example, project } from "../support/files.js";

const SMALL =
  '<corelife-calculator preset="redundancy" controls="active load" plots="reliability"></corelife-calculator>';
const script = () => `<script src="${shared.home}corelife.js"></script>`;
const origin = () => new URL(shared.home).origin;
const strictPolicy = () =>
  `default-src 'none'; script-src ${origin()} 'wasm-unsafe-eval'; worker-src blob:; connect-src ${origin()}`;

async function host(t, body, { policy, before, ...options } = {}) {
  const headers = {
    "content-type": "text/html; charset=utf-8",
    ...(policy ? { "content-security-policy": policy } : {}),
  };
  const html = `<!doctype html><html lang="en"><title>Host</title><main><h1>Host</h1>${body}</main>`;
  const server = createServer((_, response) => response.writeHead(200, headers).end(html));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  t.after(() => server.close().closeAllConnections());
  const page = await newPage(t, options);
  await before?.(page);
  await page.goto(`http://localhost:${server.address().port}/#own-anchor`);
  return page;
}

test("under a strict policy it runs in workers, breaks no rule, and downloads at most 1.3 MB", async (t) => {
  const [responses, messages] = [[], []];
  const before = (page) =>
    page
      .on("response", (response) => responses.push(response))
      .on("console", (message) => messages.push(message.text()));
  const page = await host(
    t,
    `${script()}${SMALL}<corelife-calculator preset="markov"></corelife-calculator>`,
    { policy: strictPolicy(), before },
  );
  await page.locator("[data-status=done]").nth(1).waitFor();
  await page.locator("canvas").first().hover();
  await shows(page, "Time (years):");
  assert.ok(page.workers().length > 0);
  assert.deepEqual(messages, []);
  const fetched = responses.slice(1).filter((response) => !response.url().startsWith("blob:"));
  assert.deepEqual(
    fetched.map((response) => response.url()),
    [`${shared.home}corelife.js`, `${shared.home}corelife.wasm`],
  );
  const bytes = (await Promise.all(fetched.map((response) => response.body()))).reduce(
    (sum, body) => sum + gzipSync(body).length,
    0,
  );
  t.diagnostic(`${bytes} bytes gzipped`);
  assert.ok(bytes <= 1_300_000, `${bytes} bytes`);
});

for (const [type, isStreamed] of [
  ["application/wasm", true],
  ["application/octet-stream", false],
]) {
  test(`an engine served as ${type} is compiled ${isStreamed ? "during" : "after"} its download`, async (t) => {
    const before = async (page) => {
      const headers = { "access-control-allow-origin": "*" };
      await page.route("**/corelife.wasm", (route) =>
        route.fulfill({ path: project("dist/corelife.wasm"), contentType: type, headers }),
      );
      await page.addInitScript(() => {
        const { compileStreaming } = WebAssembly;
        window.isStreamed = false;
        WebAssembly.compileStreaming = (source) => ((window.isStreamed = true), compileStreaming(source));
      });
    };
    const page = await host(t, script() + SMALL, { before });
    assertNear((await report(page)).mttf.value, 3.649, 1e-4);
    assert.equal(await page.evaluate(() => window.isStreamed), isStreamed);
  });
}

for (const [missing, directive, works] of [
  ["worker-src blob:;", "worker-src blob:", true],
  ["'wasm-unsafe-eval'", "wasm-unsafe-eval", false],
  [/connect-src.*/, "connect-src", false],
]) {
  test(`a policy without ${directive} is told so`, async (t) => {
    const page = await host(t, script() + SMALL, { policy: strictPolicy().replace(missing, "") });
    await shows(page, directive);
    await status(page, works ? "done" : "failed");
  });
}

test("a small widget shows only what was asked, resets, opens in full, and leaves its host alone", async (t) => {
  const page = await host(t, script() + SMALL, { viewport: { width: 360, height: 800 } });
  await report(page);
  assert.deepEqual([await page.getByRole("slider").count(), await page.locator("canvas").count()], [2, 1]);
  assert.equal(await page.evaluate(() => document.activeElement.tagName), "BODY");
  await assertAccessible(page);
  await page.evaluate(() => addEventListener("keydown", () => (window.sawKey = true)));
  await page.getByRole("slider").first().press("ArrowRight");
  assertNear((await report(page)).mttf.value, 3.6538796, 4e-5);
  await button(page, "Open in full").click();
  const full = page.locator("corelife-overlay");
  await shows(full, "3.6539");
  await page.keyboard.press("Escape");
  await full.waitFor({ state: "detached" });
  await button(page, "Reset").click();
  assert.equal(await box(page, "active").inputValue(), "34");
  assert.deepEqual(await page.evaluate(() => [location.hash, history.length, window.sawKey]), [
    "#own-anchor",
    2,
    undefined,
  ]);
});

test("ten widgets share one pool, start when seen, keep their height, and stop when removed", async (t) => {
  const endless = JSON.stringify({
    ...example("multicore-pair"),
    description: undefined,
    solver: { trials: 1e14 },
  });
  const widgets = [
    `<corelife-calculator scenario='${endless}'></corelife-calculator>`,
    ...Array(9).fill(SMALL),
  ];
  const page = await host(t, script() + widgets.join("<br>".repeat(30)));
  const heights = () =>
    page.locator("corelife-calculator").evaluateAll((all) => all.map(({ offsetHeight }) => offsetHeight));
  const before = await heights();
  await shows(page, /at 95% confidence/);
  assert.ok((await page.locator("[data-status=waiting]").count()) >= 8);
  for (const widget of (await page.locator("corelife-calculator").all()).slice(1)) {
    await widget.scrollIntoViewIfNeeded();
    await status(widget, "done");
  }
  await box(page, "load").last().fill("many");
  assert.deepEqual(await heights(), before);
  assert.ok(page.workers().length <= (await page.evaluate(() => navigator.hardwareConcurrency)));
  const sentAfterRemoval = await page.evaluate(async () => {
    const pause = () => new Promise((resolve) => setTimeout(resolve, 500));
    document.querySelector("corelife-calculator").remove();
    await pause();
    let sent = 0;
    Worker.prototype.postMessage = () => sent++;
    await pause();
    return sent;
  });
  assert.equal(sentAfterRemoval, 0);
});

test("it follows the host's theme, whatever the system's, and ignores the root font size", async (t) => {
  const page = await host(t, script() + SMALL, { colorScheme: "dark" });
  await report(page);
  const look = () =>
    page.locator(".calculator").evaluate((root) => [root.classList.contains("dark"), root.offsetHeight]);
  const [dark, height] = await look();
  assert.equal(dark, false);
  await page.evaluate(
    () => (document.documentElement.style = "color: oklch(0.95 0 0); background: #111; font-size: 150%"),
  );
  await page.locator(".dark").waitFor();
  assert.deepEqual(await look(), [true, height]);
});

test("over its host, the whole calculator works under a strict policy, and its link leads back there", async (t) => {
  const page = await host(t, script() + SMALL, { policy: strictPolicy(), ...CLIPBOARD });
  await report(page);
  await button(page, "Open in full").click();
  const full = page.locator("corelife-overlay");
  await button(full, "Markov chain").click();
  await box(full, "transitions.0.rate").fill("1e-5");
  await shows(full, "183,330");
  const link = await copied(page, "Copy link");
  await button(full, "Close").click();
  assert.equal(
    await page
      .locator("corelife-calculator")
      .evaluate(({ shadowRoot }) => shadowRoot.activeElement.innerText),
    "Open in full",
  );
  await page.goto("about:blank");
  await page.goto(link);
  await shows(full, "183,330");
  await assertAccessible(page);
  await page.goto(link.slice(0, -9));
  await shows(full, "This link is damaged");
});

test("the whole calculator over a host keeps its work when it is closed", async (t) => {
  const page = await host(t, script() + SMALL);
  await report(page);
  const full = page.locator("corelife-overlay");
  const reopen = async (meanwhile) => {
    await page.keyboard.press("Escape");
    await full.waitFor({ state: "detached" });
    await meanwhile?.();
    await button(page, "Open in full").click();
  };
  await button(page, "Open in full").click();
  await button(full, "Pin").click();
  await box(full, "cores").fill("40");
  await reopen();
  assert.equal(await box(full, "cores").inputValue(), "40");
  await reopen(() => box(page, "active").fill("35"));
  await shows(full.locator(".mttf"), "3.6539");
  assert.equal(await full.getByLabel(/^Name of design/).count(), 1);
  await button(full, "Undo").click();
  assert.equal(await box(full, "cores").inputValue(), "40");
});

test("a calculator and its full view judge one pinned design by their own requirements", async (t) => {
  const page = await host(
    t,
    `${script()}<corelife-calculator preset="redundancy-ppm"></corelife-calculator>`,
  );
  await report(page);
  await button(page, "Pin").click();
  await box(page, "scaleBusy").fill("4");
  await report(page);
  await button(page, "Open in full").click();
  const [own, full] = [page.locator("corelife-calculator").first(), page.locator("corelife-overlay")];
  await box(full, "requirement.ppm").fill("777");
  await shows(full.locator(".comparison"), "Life to 777 ppm");
  await full.getByLabel("Unit of lives").selectOption("hours");
  for (const scope of [own, full]) await shows(scope.locator(".comparison .outcome").nth(1), /\d hours/);
  assert.doesNotMatch(await own.locator(".comparison").innerText(), /777 ppm/);
});

test("an iframe takes a theme, whatever the system's", async (t) => {
  for (const [theme, colorScheme] of [
    ["dark", "light"],
    ["light", "dark"],
  ]) {
    const page = await newPage(t, { colorScheme });
    await page.goto(`${shared.home}embed.html?preset=redundancy&controls=load&theme=${theme}`);
    await report(page);
    assert.equal(await page.locator(".calculator.dark").count(), theme === "dark" ? 1 : 0);
    await assertAccessible(page);
  }
});

test("a small widget fits its height in a column of any width", async (t) => {
  const page = await host(t, script() + SMALL);
  await report(page);
  for (const width of [340, 500, 640, 720, 900]) {
    await page.setViewportSize({ width, height: 900 });
    assert.equal(
      await page.locator(".calculator").evaluate((root) => root.scrollHeight - root.clientHeight),
      0,
      `at ${width} px`,
    );
  }
});

test("printing starts a widget that was never seen", async (t) => {
  const page = await host(t, script() + "<br>".repeat(200) + SMALL);
  await page.emulateMedia({ media: "print" });
  await shows(page, "Print again to include it.");
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  await status(page, "done");
});

test("a right-to-left page gets the same chart", async (t) => {
  const page = await host(
    t,
    `${script()}<div id="ltr">${SMALL}</div><div id="rtl" dir="rtl">${SMALL}</div>`,
    { viewport: { width: 1000, height: 1200 } },
  );
  const sides = ["#ltr", "#rtl"].map((id) => page.locator(id));
  for (const side of sides) await status(side, "done");
  const [left, right] = await Promise.all(sides.map((side) => side.locator("canvas").boundingBox()));
  assert.deepEqual([right.x, right.width], [left.x, left.width]);
  assert.equal(await picture(sides[1]), await picture(sides[0]));
});

test("mistakes in the attributes are explained", async (t) => {
  const wrong = ['preset="nope"', "scenario='{'", 'controls="lode" plots="pie"'].map(
    (attributes) => `<corelife-calculator ${attributes}></corelife-calculator>`,
  );
  const page = await host(t, script() + wrong.join(""), { viewport: { width: 1000, height: 2400 } });
  for (const words of ["no preset “nope”", "not valid JSON", "“lode”", "“pie”"]) await shows(page, words);
});

test("the Embed dialog's snippets work as pasted, also in a sandboxed frame", async (t) => {
  const page = await open(t, { ...example("redundancy-standby"), title: "it's <b> & {{ more }}" });
  await quiet(page);
  await button(page, "Embed").click();
  const dialog = page.getByRole("dialog");
  await shows(dialog, /Two files in one folder/);
  await dialog.getByRole("checkbox", { name: "Hazard" }).check();
  await dialog.locator("canvas").nth(1).waitFor();
  await assertAccessible(page);
  const element = await dialog.getByLabel("Snippet", { exact: true }).inputValue();
  await button(dialog, "Iframe").click();
  const iframe = await dialog.getByLabel("Snippet", { exact: true }).inputValue();
  const sandboxed = `<iframe sandbox="allow-scripts" srcdoc="${element.replaceAll("&", "&amp;").replaceAll('"', "&quot;")}"></iframe>`;
  const pasted = await host(
    t,
    element + iframe.replace("<iframe", '<iframe sandbox="allow-scripts"') + sandboxed,
    { viewport: { width: 900, height: 2400 } },
  );
  for (const frame of [pasted, ...[0, 1].map((index) => pasted.frameLocator("iframe").nth(index))]) {
    await shows(frame, "3.6253");
    assert.equal(await frame.locator("canvas").count(), 2);
  }
});

test("the offline page works from a file, with no request", async (t) => {
  const page = await newPage(t, { offline: true });
  await page.goto(pathToFileURL(project("dist/corelife-offline.html")).href);
  assertNear((await report(page)).mttf.value, 3.64899247, 4e-5);
  await tab(page, "chip").click();
  await shows(page, "The hottest block is");
  assert.ok(page.workers().length > 0);
});
