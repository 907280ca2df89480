// One rebuild for `npm run dev`. It is a process of its own, so that a failure does not end the watcher.
import { buildPage } from "./all.mjs";
import { buildWasmQuickly } from "./wasm.mjs";

if (process.argv.includes("--engine")) buildWasmQuickly();
await buildPage();
