// The site's HTML, into dist/.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../setup/shell.mjs";

/** @param {string} path */
const read = (path) => readFileSync(join(root, path), "utf8");

function lessonsPage() {
  const lessons = readdirSync(join(root, "www/lessons")).sort((a, b) => parseInt(a) - parseInt(b)).map((file) => read(`www/lessons/${file}`));
  const contents = lessons.map((lesson) => lesson.replace(/^[^]*?<h2 id="(.*?)">([^]*?)<\/h2>[^]*$/, '<li><a href="#$1">$2</a></li>'));
  return read("www/page/lessons.html").replace("<!-- contents -->", () => contents.join("")).replace("<!-- lessons -->", () => lessons.join(""));
}

/** @param {string} wasm in base 64 */
function offlinePage(wasm) {
  /** @param {string} name */
  const inline = (name) => `<script>${read(`dist/${name}`).replace(/<(?=\/script|!--)/gi, "\\x3c")}</script>`;
  return read("index.html")
    .replace('<a href="lessons.html">Lessons</a>', "")
    .replace('<link rel="stylesheet" href="page.css" />', () => `<style>${read("www/page/page.css")}</style>`)
    .replace('<script src="page.js"></script>', () => `<script id="corelife-wasm" type="text/plain">${wasm}</script>${inline("page.js")}`);
}

/** The scripts must be in dist/ already. @param {string} wasm in base 64 */
export function writePages(wasm) {
  // Without an icon of its own, a page has the browser ask the host's root for one.
  const icon = /<link\s+rel="icon"[^>]*>/.exec(read("index.html"))?.[0] ?? "";
  const files = {
    "index.html": read("index.html"),
    "page.css": read("www/page/page.css"),
    "embed.html": read("www/page/embed.html"),
    "lessons.html": lessonsPage(),
    "corelife-offline.html": offlinePage(wasm),
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(root, "dist", name), text.replace("<!-- icon -->", icon));
}
