// How figures are shown: their units, and their digits.
import assert from "node:assert/strict";
import { test } from "node:test";
import { importSource } from "../support/files.js";

const { columnFormat } = await importSource("format.ts");
const { chooseUnits, convert, degrees, shownUnit, timeText } = await importSource("units.ts");

const column = (...values) => values.map(columnFormat(values));

test("a column has one number of decimals, and three digits in its typical figure", () => {
  assert.deepEqual(column(2.52311, 0.953868, 12.3456), ["2.52", "0.95", "12.35"]);
  assert.deepEqual(column(1, 20, 30000), ["1", "20", "30,000"]);
});

test("figures that lie close together get a digit more", () => {
  assert.deepEqual(column(3.62534, 3.64899, 3.65388), ["3.625", "3.649", "3.654"]);
});

test("round inputs keep all their digits", () => {
  assert.deepEqual(column(298.15, 358.15, 1234.5), ["298.15", "358.15", "1,234.50"]);
});

test("a small figure is never shown as zero", () => {
  assert.deepEqual(column(1e-6, 2.5e-9, 0), ["1.00e−6", "2.50e−9", "0"]);
  assert.equal(column(1e-9, ...Array(20).fill(2.5))[0], "< 0.01");
});

test("until the reader chooses, every figure keeps its own unit", () => {
  chooseUnits({ temperature: "", time: "" });
  assert.deepEqual([timeText(1, "years"), timeText(500, "hours")], ["1 year", "500 hours"]);
  assert.equal(degrees(318.15), "318.2\u00a0K (45\u00a0°C)");
});

test("a choice of units converts temperatures and lives, and nothing else", () => {
  chooseUnits({ temperature: "°C", time: "hours" });
  assert.deepEqual([convert(373.15, "K"), convert(2, "years"), convert(2, "days")], [100, 17520, 48]);
  assert.deepEqual([shownUnit("W"), convert(3, "W"), shownUnit("cycles")], ["W", 3, "cycles"]);
  assert.equal(degrees(318.15), "45\u00a0°C");
});
