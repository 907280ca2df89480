// The TypeScript and the page, into dist/.
import { build, transform } from "esbuild";
import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { writePages } from "./pages.mjs";
import { root, runPackage } from "../setup/shell.mjs";

/** @param {string} path */
const read = (path) => readFileSync(join(root, path), "utf8");

function examples() {
  const names = readdirSync(join(root, "examples")).flatMap((file) => /^(.*)\.json$/.exec(file)?.[1] ?? []);
  return Object.fromEntries(names.sort().map((name) => [name, JSON.parse(read(`examples/${name}.json`))]));
}

/** Supplies the modules that www/supplied/ declares. @param {Record<string, unknown>} values @returns {import("esbuild").Plugin} */
const supply = (values) => ({
  name: "supplied",
  setup(builder) {
    builder.onResolve({ filter: /^#wasm$/ }, () => ({ path: join(root, "build/wasm/corelife.js") }));
    builder.onResolve({ filter: /^#/ }, ({ path }) => ({ path, namespace: "supplied" }));
    builder.onLoad({ filter: /./, namespace: "supplied" }, ({ path }) => ({ contents: `export default ${JSON.stringify(values[path])}` }));
    builder.onLoad({ filter: /\.css$/ }, async ({ path }) => ({
      contents: (await transform(readFileSync(path), { loader: "css", minify: true })).code,
      loader: "text",
    }));
  },
});

export async function bundle() {
  const common = { absWorkingDir: root, bundle: true, minify: true, target: "es2022" };
  const worker = await build({ ...common, entryPoints: ["www/engine/worker.ts"], write: false, plugins: [supply({})] });
  const wasm = readFileSync(join(root, "build/corelife.wasm")).toString("base64");
  const plugins = [supply({ "#worker-source": worker.outputFiles[0]?.text, "#examples": examples(), "#wasm-base64": wasm, "#version": JSON.parse(read("package.json")).version })];
  await build({ ...common, plugins, entryPoints: { corelife: "www/entries/classic.ts", page: "www/entries/page.ts", lessons: "www/entries/lessons.ts", embed: "www/entries/embed.ts" }, outdir: "dist" });
  // Node prints the source line of an uncaught error, so the module keeps its lines. Its users' bundlers minify it.
  await build({ ...common, plugins, minify: false, entryPoints: ["www/entries/module.ts"], format: "esm", outfile: "dist/corelife.mjs" });
  copyFileSync(join(root, "build/corelife.wasm"), join(root, "dist/corelife.wasm"));
  writePages(wasm);
}

export function bundleTypes() {
  const options = ["--silent", "--no-banner", "--no-check", "--project", "tsconfig.json", "-o", "dist/corelife.d.ts"];
  runPackage("dts-bundle-generator/dist/bin/dts-bundle-generator.js", [...options, "www/entries/module.ts"]);
}
