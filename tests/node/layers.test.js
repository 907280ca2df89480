// The check of the layers, on sources that break each rule.
import assert from "node:assert/strict";
import { test } from "node:test";
import { breaches } from "../../scripts/layers/rules.mjs";

const check = (files) => breaches(new Map(Object.entries(files)));

const RUST = {
  "src/fields/mod.rs": "",
  "src/numeric/mod.rs": "",
  "src/models/mod.rs": "",
  "src/native.rs": "",
};

test("a Rust module may use only those below it", () => {
  const checkRust = (path, text) => check({ ...RUST, [path]: text });
  assert.deepEqual(
    checkRust("src/models/a.rs", "use crate::{fields::{A, B}, numeric}; // crate::native"),
    [],
  );
  assert.deepEqual(
    checkRust("src/physics/a.rs", "use crate::{fields::{A, B}, models}; fn f() { crate::native::run() }"),
    [
      "src/physics/a.rs uses src/models/mod.rs, which is not below it.",
      "src/physics/a.rs uses src/native.rs, which is not below it.",
    ],
  );
  assert.match(checkRust("src/extra/a.rs", "")[0], /is in no layer/);
});

test("a cycle between a model's submodules is found, also through a re-export", () => {
  const model = (b) => ({
    "src/models/chip/mod.rs": "mod a;\nmod b;\npub use a::A;",
    "src/models/chip/a.rs": "use super::b::B; pub struct A(B);",
    "src/models/chip/b.rs": b,
  });
  assert.deepEqual(check(model("pub struct B;")), []);
  assert.deepEqual(check(model("use super::A; pub struct B(Box<A>);")), [
    "These import each other: src/models/chip/a.rs → src/models/chip/b.rs → src/models/chip/a.rs.",
  ]);
});

test("an import of the page may not point up, even for a type", () => {
  assert.deepEqual(check({ "www/form/a.ts": 'import type { B } from "../plots/b";', "www/plots/b.ts": "" }), [
    "www/form/a.ts uses www/plots/b.ts, which is not below it.",
  ]);
});

test("a cycle within one folder is found", () => {
  assert.deepEqual(
    check({ "www/form/a.ts": 'import "./b";', "www/form/b.ts": 'import type { A } from "./a";' }),
    ["These import each other: www/form/a.ts → www/form/b.ts → www/form/a.ts."],
  );
});

test("a model is named only in views", () => {
  const view = { "www/views/chip/index.ts": 'const model = "chip";' };
  assert.deepEqual(check(view), []);
  for (const text of ['if (model === "chip") {}', 'import "../views/chip";'])
    assert.deepEqual(check({ ...view, "www/element/a.ts": text }), [
      "www/element/a.ts names the model chip. Only views may.",
    ]);
});
