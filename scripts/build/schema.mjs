// The scenario's JSON Schema and TypeScript types, from the engine's own descriptions of its fields.
import { compile } from "json-schema-to-typescript";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "../setup/shell.mjs";

/** @typedef {import("#wasm").Field} Field */
/** @typedef {Record<string, unknown>} Schema */

/** A number of kelvin, or text with a unit, as in "125 °C". */
const TEMPERATURE = { type: ["number", "string"], pattern: "^\\s*[-+−]?[0-9.]+([eE][-+]?[0-9]+)?[^0-9]+$" };

/** @param {Field[]} fields @param {Record<string, string | number>} [constants] @returns {Schema} */
function object(fields, constants = {}) {
  const fixed = Object.entries(constants).map(([key, value]) => [key, { const: value }]);
  return {
    type: "object",
    properties: Object.fromEntries([...fixed, ...fields.map((field) => [field.key, schemaOf(field)])]),
    required: [...Object.keys(constants), ...fields.filter(({ required }) => required).map(({ key }) => key)],
    additionalProperties: false,
  };
}

/** @param {import("#wasm").Kind} kind @returns {Schema} */
function shapeOf(kind) {
  switch (kind.type) {
    case "number": {
      const type = kind.range.whole ? "integer" : "number";
      return { type: kind.range.endless ? [type, "null"] : type, minimum: kind.range.min, maximum: kind.range.max };
    }
    case "flag":
      return { type: "boolean" };
    case "text":
      return { type: "string", maxLength: kind.longest };
    case "name":
      return { type: ["string", "integer"] };
    case "choice":
      return { enum: kind.choices.map(({ value }) => value) };
    case "object":
      return object(kind.fields);
    case "variant":
      return { oneOf: kind.variants.map(({ value, fields }) => object(fields, { kind: value })) };
    case "list":
      return { type: "array", items: schemaOf(kind.item), minItems: kind.least, maxItems: kind.most };
    case "file":
      return { $ref: "#/definitions/InputFile" };
    case "files":
      return { type: "object", additionalProperties: shapeOf({ type: "file" }), maxProperties: kind.most };
  }
}

/** @param {Field} field @returns {Schema} */
function schemaOf({ label, unit, help, kind, default: preset, defaultWhen, orFile, orSingle }) {
  const description = `${label}${unit ? ` (${unit.replace("time", "the scenario's unit of time")})` : ""}. ${help}`.trim();
  if (orFile) return { description, oneOf: [shapeOf(kind), shapeOf({ type: "file" })] };
  if (orSingle) return { description, oneOf: [shapeOf(orSingle.kind), shapeOf(kind)] };
  const withUnit = kind.type === "number" && unit === "K" ? TEMPERATURE : {};
  return kind.type === "file" ? shapeOf(kind) : { description, ...shapeOf(kind), ...withUnit, default: defaultWhen ? undefined : preset };
}

/** @param {string} key @returns {Schema} */
const fileBy = (key) => ({
  type: "object",
  properties: { [key]: { type: "string" }, name: { type: "string" } },
  required: [key],
  additionalProperties: false,
});

export async function writeSchema() {
  /** @type {typeof import("#wasm")} */
  const engine = await import(pathToFileURL(join(root, "build/wasm/corelife.js")).href);
  engine.initSync({ module: readFileSync(join(root, "build/corelife.wasm")) });
  const address = /** @type {Field} */ ({ key: "$schema", label: "Schema", unit: "", help: "", kind: { type: "text", longest: 2000 } });
  const oneOf = engine.modelFields().map(([model, fields]) => ({
    title: `${model} scenario`,
    ...object([address, ...fields], { version: 1, model }),
  }));
  const InputFile = { description: "A file's text, or on the command line its path.", oneOf: [fileBy("text"), fileBy("path")] };
  const json = JSON.stringify({ $schema: "http://json-schema.org/draft-07/schema#", title: "Scenario", oneOf, definitions: { InputFile } }, null, 2);
  writeFileSync(join(root, "dist/scenario.schema.json"), json);
  const types = await compile(JSON.parse(json), "Scenario", { bannerComment: "", ignoreMinAndMaxItems: true });
  writeFileSync(join(root, "build/scenario.d.ts"), types.replace(/^export type InputFile =/m, "$& Blob"));
}
