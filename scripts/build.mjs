// npm run build: everything in dist/.
import { buildAll } from "./build/all.mjs";

await buildAll();
