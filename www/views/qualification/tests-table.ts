// The table of stress tests. The `failures` field is a count or a list of times, so it has a column for each.
import { readFailureTimes } from "#wasm";
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { asError } from "../../engine/types";
import type { Form } from "../../form/form";
import { listControl, type CellParts } from "../../form/list";
import { numberParts } from "../../form/numbers";
import { errorText, inputOf } from "../../form/parts";
import { withTableImport } from "../../form/table-import";
import type { Draft, Value } from "../../scenario/draft";
import { importTests, testsOf } from "./import";

const NEW_TEST = { kelvin: "125 °C", units: 77, hours: 1000 };

/** Formats failure times and intervals, with repeats run-length encoded, as in "401; 384-788 x3". */
function timesText(failures: Value[]): string {
  const runs: { text: string; count: number }[] = [];
  for (const failure of failures) {
    const text = [failure]
      .flat()
      .map((time) => JSON.stringify(time))
      .join("-");
    const last = runs.at(-1);
    if (last?.text === text) last.count++;
    else runs.push({ text, count: 1 });
  }
  return runs.map(({ text, count }) => (count > 1 ? `${text} x${count}` : text)).join("; ");
}

function failureCells(form: Form, test: string, name: string): CellParts[] {
  const control = form.control(`${test}.failures`);
  if (!control?.field.orSingle) return [];
  const { path, value, id, field } = control;
  const times = Array.isArray(value) ? value : [];
  // The typed times need a key of their own, because the typed count is stored under the field's path.
  const timesPath = `${path}.0`;
  const onTimes = (text: string): void => {
    try {
      const failures = readFailureTimes(text);
      form.set({ [path]: failures.length > 0 ? failures : 0 }, { path: timesPath, typed: { text } });
    } catch (thrown) {
      form.set({}, { path: timesPath, typed: { text, parseError: asError(thrown).message } });
    }
  };
  const count =
    times.length > 0
      ? {
          input: html`<input
            type="text"
            class="number"
            aria-label="${name}: Failed"
            disabled
            .value=${String(times.length)}
          />`,
          error: nothing,
        }
      : numberParts(
          { ...control, field: field.orSingle ?? field, value: Array.isArray(value) ? 0 : value },
          `${name}: Failed`,
        );
  const typed = form.state.typed.get(timesPath);
  const errors = typed?.parseError ? [typed.parseError] : times.length > 0 ? form.errors(path, true) : [];
  const input = html`<input
    type="text"
    class="times"
    id="${id}-times"
    aria-label="${name}: Times of the failures"
    aria-invalid=${errors.length > 0}
    placeholder="such as 401; 384-788 x3"
    .value=${live(typed?.text ?? timesText(times))}
    @input=${(event: Event) => onTimes(inputOf(event).value)}
  />`;
  return [
    { input: html`<div class="line">${count.input}</div>`, error: count.error as CellParts["error"] },
    { input, error: errorText(`${id}-times`, errors) },
  ];
}

export function testsTable(form: Form): TemplateResult {
  const last = testsOf(form.state.scenario).at(-1) ?? NEW_TEST;
  const add = (index: number): Draft => ({
    [`tests.${index}`]: { ...last, failures: 0 },
    [`tests.${index}.name`]: undefined,
  });
  const table = listControl(form, "tests", {
    add,
    omit: [
      "failures",
      ...(testsOf(form.state.scenario).some(({ name }) => name !== undefined) ? [] : ["name"]),
    ],
    extraColumns: {
      headings: ["Failed", "Their times, if known (hours)"],
      cells: (path, name) => failureCells(form, path, name),
    },
  });
  const example = "Temperature (°C), Units, Hours, Failures, Failure times";
  return html`<h2>Tests</h2>
    ${withTableImport(form, { name: "the tests", path: "tests", example, read: importTests }, table)}`;
}
