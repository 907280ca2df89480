// npm run dev: serve the page, rebuild it on every change, and reload it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { ensurePackages } from "./setup/packages.mjs";
import { root } from "./setup/shell.mjs";

ensurePackages();
const [{ watch }, { serve }] = [await import("chokidar"), await import("./serve.mjs")];

const ENGINE_SOURCES = ["src", "Cargo.toml", ".cargo"];
const PAGE_SOURCES = ["www", "examples", "index.html"];
const RELOADER = `<script>new EventSource("/rebuilt").onmessage = () => location.reload();</script>`;
const dist = join(root, "dist");

/** The open pages. @type {Set<import("node:http").ServerResponse>} */
const listeners = new Set();
const pending = { engine: true, page: true };
let building = false;

async function rebuild() {
  if (building) return;
  building = true;
  while (pending.page) {
    const { engine } = pending;
    Object.assign(pending, { engine: false, page: false });
    const args = [join(root, "scripts/build/draft.mjs"), ...(engine ? ["--engine"] : [])];
    const [status] = await once(spawn(process.execPath, args, { stdio: "inherit" }), "exit");
    pending.engine ||= engine && status !== 0;
    if (status === 0) reloadPages();
    console.log(status === 0 ? "Rebuilt. Waiting for a change." : "That failed. Waiting for a change.");
  }
  building = false;
}

function reloadPages() {
  for (const name of readdirSync(dist).filter((file) => file.endsWith(".html")))
    appendFileSync(join(dist, name), RELOADER);
  for (const listener of listeners) listener.write("data: rebuilt\n\n");
}

/** @type {import("node:http").RequestListener} */
function listenForRebuilds(request, response) {
  if (request.url !== "/rebuilt") return void response.writeHead(404).end("Not found");
  response.writeHead(200, { "content-type": "text/event-stream" }).flushHeaders();
  listeners.add(response.on("close", () => listeners.delete(response)));
}

/** @param {string[]} paths @param {Partial<typeof pending>} stale */
function rebuildOnChange(paths, stale) {
  watch(paths, { cwd: root, ignoreInitial: true }).on("all", () => {
    Object.assign(pending, stale);
    void rebuild();
  });
}

rebuildOnChange(ENGINE_SOURCES, { engine: true, page: true });
rebuildOnChange(PAGE_SOURCES, { page: true });
await rebuild();
const { address } = await serve(dist, Number(process.env.PORT ?? 8080), listenForRebuilds);
console.log(`\nCorelife is running at ${address} (Ctrl+C stops it)`);
