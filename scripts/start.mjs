// npm start: set up, build and serve.
import { join } from "node:path";
import "./build.mjs";
import { root } from "./setup/shell.mjs";

// It imports an npm package, which a fresh clone has only by now.
const { serve } = await import("./serve.mjs");
const { address } = await serve(join(root, "dist"), Number(process.env.PORT ?? 8080));
console.log(`\nCorelife is running at ${address} (Ctrl+C stops it)`);
