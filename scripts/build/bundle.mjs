// The TypeScript and the page, into dist/.
import { build, transform } from "esbuild";
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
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

function writeOfflinePage() {
  /** @param {string} name */
  const inline = (name) => `<script>${read(`dist/${name}`).replace(/<(?=\/script|!--)/gi, "\\x3c")}</script>`;
  const wasm = readFileSync(join(root, "dist/corelife.wasm")).toString("base64");
  const page = read("index.html")
    .replace('<link rel="stylesheet" href="page.css" />', () => `<style>${read("dist/page.css")}</style>`)
    .replace('<script src="page.js"></script>', () => inline("page.js"))
    .replace('<script src="corelife.js"></script>', () => `<script id="corelife-wasm" type="text/plain">${wasm}</script>${inline("corelife.js")}`);
  writeFileSync(join(root, "dist/corelife-offline.html"), page);
}

export async function bundle() {
  const common = { absWorkingDir: root, bundle: true, minify: true, target: "es2022" };
  const worker = await build({ ...common, entryPoints: ["www/engine/worker.ts"], write: false, plugins: [supply({})] });
  const plugins = [supply({ "#worker-source": worker.outputFiles[0]?.text, "#examples": examples() })];
  await build({ ...common, plugins, entryPoints: { corelife: "www/entries/classic.ts", page: "www/page/main.ts" }, outdir: "dist" });
  await build({ ...common, plugins, entryPoints: ["www/entries/module.ts"], format: "esm", outfile: "dist/corelife.mjs" });
  copyFileSync(join(root, "build/corelife.wasm"), join(root, "dist/corelife.wasm"));
  copyFileSync(join(root, "www/page/page.css"), join(root, "dist/page.css"));
  copyFileSync(join(root, "index.html"), join(root, "dist/index.html"));
  writeOfflinePage();
}

export function bundleTypes() {
  const options = ["--silent", "--no-banner", "--no-check", "--project", "tsconfig.json", "-o", "dist/corelife.d.ts"];
  runPackage("dts-bundle-generator/dist/bin/dts-bundle-generator.js", [...options, "www/entries/module.ts"]);
}
