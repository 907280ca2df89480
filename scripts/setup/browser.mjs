import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { ask, cache, findOnPath, root, step, trySystemPackages } from "./shell.mjs";

const NAMES = ["chromium", "google-chrome", "chromium-browser"];

/** A snap, or the short script that Ubuntu puts in its place. It cannot see the temporary folder that holds its profile.
 * @param {string} path */
function isSnap(path) {
  const real = realpathSync(path);
  return (
    /^\/snap\/|\/snap$/.test(real) ||
    (statSync(real).size < 20_000 && readFileSync(real, "utf8").includes("/snap/bin/"))
  );
}

/** @param {string[]} names */
export const findBrowser = (names) =>
  names.map((name) => findOnPath([name])).find((path) => path && !isSnap(path));

/** The path of a Chromium to test with: the one named by CHROMIUM, an installed one, or Playwright's. */
export async function ensureChromium() {
  const installed = process.env.CHROMIUM ?? findBrowser(NAMES);
  if (installed) return installed;
  const downloaded = (await import("playwright-core")).chromium.executablePath();
  if (!existsSync(downloaded)) {
    step("Downloading Chromium for the browser tests");
    ask(process.execPath, [
      join(root, "node_modules", "playwright-core", "cli.js"),
      "install",
      "--no-shell",
      "chromium",
    ]);
  }
  if (existsSync(downloaded)) return downloaded;
  trySystemPackages(["chromium", "fonts-dejavu-core"], "a browser to test with");
  return findBrowser(NAMES);
}

/** The path of a Firefox: the one named by FIREFOX, an installed one, or Puppeteer's download. */
export async function ensureFirefox() {
  const installed = process.env.FIREFOX ?? findBrowser(["firefox-esr", "firefox"]);
  if (installed) return installed;
  const { Browser, getInstalledBrowsers } = await import("@puppeteer/browsers");
  const downloaded = async () =>
    (await getInstalledBrowsers({ cacheDir: cache })).find(({ browser }) => browser === Browser.FIREFOX);
  if (!(await downloaded())) {
    step("Downloading Firefox for the browser tests");
    ask("npm", ["exec", "--no", "--", "browsers", "install", "firefox@stable", "--path", cache]);
  }
  const found = await downloaded();
  if (found) return found.executablePath;
  trySystemPackages(["firefox-esr"], "a second browser to test with");
  return findBrowser(["firefox-esr"]);
}
