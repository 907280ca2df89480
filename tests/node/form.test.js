import assert from "node:assert/strict";
import { test } from "node:test";
import { importSource } from "../support/files.js";

const { unplacedPaths } = await importSource("form/unplaced.ts");

test("a field that no view has placed is found, at any depth", () => {
  const flag = (key) => ({ key, kind: { type: "flag" } });
  const object = (key, ...fields) => ({ key, kind: { type: "object", fields } });
  const fields = [
    flag("old"),
    flag("new"),
    object("whole", flag("a")),
    object("partly", flag("a"), flag("new")),
    object("untouched", flag("a")),
    { key: "list", kind: { type: "list" } },
  ];
  assert.deepEqual(unplacedPaths(fields, ["old", "whole", "partly.a", "list.0"]), [
    "new",
    "partly.new",
    "untouched",
  ]);
});
