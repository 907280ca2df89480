// The time from opening a host's page to its widget's first answer, on a throttled link with an empty cache.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { root } from "../scripts/setup/shell.mjs";
import { launchChromium, median, show } from "./measure.mjs";

const BYTES_PER_SECOND = 10e6 / 8;
const LATENCY_MS = 40;
const RUNS = 7;

const HOST = `<!doctype html><title>Host</title><link rel="icon" href="data:,">
<script>addEventListener("result", () => requestAnimationFrame(() => window.onAnswer(performance.now())))</script>
<script src="corelife.js"></script>
<corelife-calculator preset="redundancy" controls="active load" plots="reliability"></corelife-calculator>`;

/** @param {string} name */
const gzipped = (name) => gzipSync(readFileSync(join(root, "dist", name)));

/** @param {import("playwright-core").Browser} browser @param {string} address @returns {Promise<number>} */
async function firstAnswerMs(browser, address) {
  const page = await browser.newPage();
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Network.enable");
  await devtools.send("Network.emulateNetworkConditions", {
    offline: false,
    latency: LATENCY_MS,
    downloadThroughput: BYTES_PER_SECOND,
    uploadThroughput: BYTES_PER_SECOND,
  });
  const answered = new EventTarget();
  await page.exposeFunction("onAnswer", (/** @type {number} */ detail) =>
    answered.dispatchEvent(new CustomEvent("answer", { detail })),
  );
  const [[{ detail }]] = await Promise.all([once(answered, "answer"), page.goto(address)]);
  await page.close();
  return detail;
}

/** @returns {AsyncGenerator<import("./measure.mjs").Row>} */
export async function* startUp() {
  const [script, wasm] = [gzipped("corelife.js"), gzipped("corelife.wasm")];
  const bytes = script.length + wasm.length;
  const downloadMs = (1000 * bytes) / BYTES_PER_SECOND;
  yield [
    "A widget's download, gzipped",
    `${Math.round(bytes / 1000)} kB`,
    `${show(downloadMs)} ms at 10 Mbit/s`,
  ];

  let wasmType = "";
  const server = createServer(({ url }, response) => {
    if (url === "/") return void response.writeHead(200, { "content-type": "text/html" }).end(HOST);
    const [type, body] = url === "/corelife.js" ? ["text/javascript", script] : [wasmType, wasm];
    response.writeHead(200, { "content-type": type, "content-encoding": "gzip" }).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  const browser = await launchChromium();
  try {
    for (wasmType of ["application/wasm", "application/octet-stream"]) {
      const times = [];
      for (let run = 0; run < RUNS; run++)
        times.push(await firstAnswerMs(browser, `http://127.0.0.1:${port}/`));
      const ms = median(times);
      yield [
        `First answer, served as ${wasmType}`,
        `${show(ms)} ms`,
        `${show(ms / downloadMs)}× the download`,
      ];
    }
  } finally {
    await browser.close();
    server.close();
  }
}
