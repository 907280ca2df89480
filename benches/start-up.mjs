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

/** Fetches the two files one after the other, as a widget must, and runs nothing. */
const DOWNLOAD_ONLY = `<!doctype html><title>Host</title><link rel="icon" href="data:,">
<script type="module">
  for (const name of ["corelife.js", "corelife.wasm"]) await (await fetch(name)).arrayBuffer();
  window.onAnswer(performance.now());
</script>`;

/** @param {string} name */
const gzipped = (name) => gzipSync(readFileSync(join(root, "dist", name)));

/** @param {import("playwright-core").Browser} browser @param {string} address @returns {Promise<number>} */
async function timeToAnswerMs(browser, address) {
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
  const transferMs = (1000 * bytes) / BYTES_PER_SECOND;
  yield [
    "A widget's two files, gzipped",
    `${Math.round(bytes / 1000)} kB`,
    `${show(transferMs)} ms of transfer at 10 Mbit/s`,
  ];

  let wasmType = "";
  const server = createServer(({ url }, response) => {
    const page = { "/widget": HOST, "/download": DOWNLOAD_ONLY }[url ?? ""];
    if (page) return void response.writeHead(200, { "content-type": "text/html" }).end(page);
    const [type, body] = url === "/corelife.js" ? ["text/javascript", script] : [wasmType, wasm];
    response.writeHead(200, { "content-type": type, "content-encoding": "gzip" }).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  const browser = await launchChromium();
  try {
    for (wasmType of ["application/wasm", "application/octet-stream"]) {
      const [downloads, answers] = /** @type {[number[], number[]]} */ ([[], []]);
      for (let run = 0; run < RUNS; run++) {
        downloads.push(await timeToAnswerMs(browser, `http://127.0.0.1:${port}/download`));
        answers.push(await timeToAnswerMs(browser, `http://127.0.0.1:${port}/widget`));
      }
      const [download, answer] = [median(downloads), median(answers)];
      yield [
        `First answer, served as ${wasmType}`,
        `${show(answer)} ms`,
        `the download alone ${show(download)} ms: ${show(answer / download)}×`,
      ];
    }
  } finally {
    await browser.close();
    server.close();
  }
}
