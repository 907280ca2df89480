import { existsSync } from "node:fs";
import { join } from "node:path";
import { ask, cache, findOnPath, installSystemPackages, root, step } from "./shell.mjs";

const NAMES = ["chromium", "google-chrome", "chromium-browser"];

/** The path of a Chromium to test with: the one named by CHROMIUM, an installed one, or Playwright's. */
export async function ensureChromium() {
  const installed = process.env.CHROMIUM ?? findOnPath(NAMES);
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
  installSystemPackages(["chromium", "fonts-dejavu-core"], "a browser to test with");
  return findOnPath(NAMES) ?? "chromium";
}

/** The path of a Firefox: the one named by FIREFOX, an installed one, or Puppeteer's download. */
export async function ensureFirefox() {
  const installed = process.env.FIREFOX ?? findOnPath(["firefox-esr", "firefox"]);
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
  installSystemPackages(["firefox-esr"], "a second browser to test with");
  return findOnPath(["firefox-esr"]) ?? "firefox-esr";
}
