import assert from "node:assert/strict";
import { test } from "node:test";
import { importSource } from "../support/files.js";

const { fieldText, parseNumber, splitList, splitUnit } = await importSource("form/parse-number.ts");
const { toCsv } = await importSource("plots/csv.ts");

test("numbers are read as people type them", () => {
  const typed = {
    "1e-3": 0.001,
    "1 E -3": 0.001,
    "0,5": 0.5,
    "0,500": 0.5,
    " 12 ": 12,
    "10 000": 1e4,
    "1\u202f000,5": 1000.5,
    "1,000,000": 1e6,
    "1,000.5": 1000.5,
    "1.000,5": 1000.5,
    "1.000": 1,
    "1,5e3": 1500,
    "−2": -2,
    ".5": 0.5,
    "3.": 3,
    "2×10^3": 2000,
    "0.000 01": 1e-5,
    inf: Infinity,
    "∞": Infinity,
    "１２": 12,
  };
  for (const [text, value] of Object.entries(typed))
    assert.deepEqual(parseNumber(text), { type: "number", value }, text);
  for (const text of ["abc", "1 2", "1,2,3", "1e", "0x10", "1e999", "5%", "--1", "1..2", "NaN", "10²"])
    assert.equal(parseNumber(text).type, "invalid", text);
  assert.deepEqual(parseNumber("1,000"), { type: "ambiguous", readings: [1000, 1] });
  assert.deepEqual(parseNumber("95 %", true), { type: "number", value: 0.95 });
});

test("a unit is told from the number before it", () => {
  const split = {
    "10 years": ["10", "years"],
    "50ms": ["50", "ms"],
    "−20 °C": ["−20", "°C"],
    "0.9 eV": ["0.9", "eV"],
    "9e-1eV": ["9e-1", "eV"],
    "1 000,5 mm": ["1 000,5", "mm"],
    "1.5 MA/cm2": ["1.5", "MA/cm2"],
    "2×10^3 /h": ["2×10^3", "/h"],
  };
  for (const [text, [digits, unit]] of Object.entries(split))
    assert.deepEqual(splitUnit(text), { digits, unit }, text);
  for (const text of ["1e3", "1 E -3", "2×10^3", "95%", "inf", "12"])
    assert.equal(splitUnit(text), undefined, text);
  assert.deepEqual(splitList("6 months, 2 years 5"), ["6 months", "2 years", "5"]);
});

test("what a field shows reads back as the same number", () => {
  for (const value of [0, 1000, 1234.5, 1e-9, 1e8, 123456789, 0.1 + 0.2, 2 ** 53 - 1, -1e21])
    assert.equal(parseNumber(fieldText(value)).value, value);
});

test("lists keep decimal commas whole", () => {
  for (const text of ["1; 2,5;3", "1 2,5 3", "1, 2,5, 3"])
    assert.deepEqual(splitList(text), ["1", "2,5", "3"]);
  assert.deepEqual(splitList("1,2,3"), ["1", "2", "3"]);
});

test("text stays text in CSV", () => {
  assert.equal(toCsv({ columns: ["=A1", 'a,"b"'], rows: [[-1, null]] }), '\ufeff\'=A1,"a,""b"""\r\n-1,\r\n');
});
