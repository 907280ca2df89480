// What the set-up does on machines that are not like this one.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { project } from "../support/files.js";

const onWindows = process.platform === "win32" && "its programs are no shell scripts";

/** Runs `code` with the set-up's `module` as `setup`, on a PATH that has only these shell scripts. */
function withPrograms(t, programs, module, code, variables = {}) {
  const folder = mkdtempSync(join(tmpdir(), "corelife-"));
  t.after(() => rmSync(folder, { recursive: true }));
  for (const [name, script] of Object.entries(programs))
    writeFileSync(join(folder, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  const program = `import * as setup from "${pathToFileURL(project("scripts/setup", module))}"; ${code}`;
  const env = { PATH: folder, CORELIFE_CACHE: join(folder, "cache"), ...variables };
  return spawnSync(process.execPath, ["--input-type=module", "-e", program], { env, encoding: "utf8" });
}

test("a check that lacks its tool is skipped aloud, and in CI fails", (t) => {
  const code = 'setup.skip("a check", "It lacks a tool."); setup.repeatSkips();';
  const [atHome, inCi] = [{}, { CI: "true" }].map((variables) =>
    withPrograms(t, {}, "skips.mjs", code, variables),
  );
  assert.deepEqual([atHome.status, inCi.status], [0, 1]);
  assert.match(atHome.stderr, /! Skipped a check. It lacks a tool./);
  assert.match(inCi.stderr, /CI skips nothing/);
});

test("apt-get is advised only where there is one", { skip: process.platform !== "linux" }, (t) => {
  const advice = (programs) =>
    withPrograms(t, programs, "shell.mjs", 'console.log(setup.aptAdvice(["tool"]))').stdout;
  assert.equal(advice({}).trim(), "");
  assert.match(advice({ "apt-get": "" }), /apt-get install tool/);
});

test("Ubuntu's stand-in for a snap is not taken for a browser", { skip: onWindows }, (t) => {
  const found = (firefox) =>
    withPrograms(t, { firefox }, "browser.mjs", 'console.log(setup.findBrowser(["firefox"]))').stdout;
  assert.equal(found('exec /snap/bin/firefox "$@"'), "undefined\n");
  assert.match(found('exec /opt/firefox/firefox "$@"'), /firefox\n$/);
});

test("a Python that is too old is passed over for Windows' launcher", { skip: onWindows }, (t) => {
  const py = 'if [ "$3" = venv ]; then echo "$@" > "$0.log"; fi';
  const code = `console.log(setup.ensureDocumentationTools(), (await import("node:fs")).readFileSync(process.env.PATH + "/py.log", "utf8"))`;
  assert.match(
    withPrograms(t, { python3: "exit 1", py }, "python.mjs", code).stdout,
    /^undefined -3 -m venv/,
  );
});

test("SIMD is added to the user's own compiler flags", (t) => {
  const code =
    "const { PATH, CORELIFE_CACHE, ...flags } = setup.withSimd(process.env); console.log(JSON.stringify(flags))";
  const flags = (variables) => JSON.parse(withPrograms(t, {}, "rust.mjs", code, variables).stdout);
  assert.equal(flags({}).RUSTFLAGS, undefined);
  assert.equal(flags({ RUSTFLAGS: "-Dwarnings" }).RUSTFLAGS, "-Dwarnings -Ctarget-feature=+simd128");
  assert.equal(
    flags({ CARGO_ENCODED_RUSTFLAGS: "-Dwarnings" }).CARGO_ENCODED_RUSTFLAGS,
    "-Dwarnings\x1f-Ctarget-feature=+simd128",
  );
});
