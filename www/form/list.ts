// A list of objects as an editable table.
import type { Choice, Field } from "#wasm";
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { count } from "../format";
import { listAt, type Draft } from "../scenario/draft";
import { options } from "./choices";
import { unitsOf } from "../scenario/fields";
import { units } from "../units";
import type { Control } from "./control";
import type { Form } from "./form";
import type { Renderable } from "./state";
import { numberParts, slider } from "./numbers";
import { errorText, inputOf, noticeText } from "./parts";

const MAX_ROWS = 40;

export interface CellParts {
  input: Renderable;
  error: Renderable;
}

export interface ListOptions {
  /** Paths within an entry that get no column. */
  omit?: string[];
  /** Column headings that override the fields' labels. A nested list gets one column per heading. */
  headings?: Record<string, string | undefined>;
  /** Whether to list what each column means. */
  explain?: boolean;
  /** Returns the changes that add an entry at `index`. */
  add: (index: number) => Draft;
  /** Returns the changes that remove an entry, where deleting it is not enough. */
  remove?: (index: number) => Draft;
  /** Returns a message to show when an entry is removed, or an empty string. */
  removalMessage?: (index: number) => string;
  /** The allowed values of a text column, shown as a menu. */
  choices?: Record<string, Choice[] | undefined>;
  /** Returns further changes to apply when a text cell is edited. */
  onText?: (index: number, text: string) => Draft;
  /** Extra columns, appended after the others. `name` is the entry's name. */
  extraColumns?: { headings: string[]; cells: (path: string, name: string) => CellParts[] };
}

/** Returns a column heading with its unit. A temperature input accepts °C or K, and shows what was typed. */
function heading(field: Field, timeUnit: string): string {
  const unit = field.unit === "K" && !units.temperature ? "°C\u00a0or\u00a0K" : unitsOf(field, timeUnit)[1];
  return unit ? `${field.label} (${unit})` : field.label;
}

function cell(
  control: Control,
  name: string,
  choices: Choice[] | undefined,
  extraChanges: (text: string) => Draft,
): CellParts {
  const { form, path, field, value, id } = control;
  if (field.kind.type === "number") {
    const { input, error } = numberParts(control, name);
    return { input: html`<div class="line">${slider(control, name)}${input}</div>`, error };
  }
  const errors = form.errors(path);
  const menuChoices = field.kind.type === "choice" ? field.kind.choices : choices;
  const input = menuChoices
    ? html`<select
        id=${id}
        aria-label=${name}
        aria-invalid=${errors.length > 0}
        @change=${(event: Event) => form.set({ [path]: inputOf(event).value })}
      >
        ${options(menuChoices, value ?? field.default)}
      </select>`
    : html`<input
        type="text"
        class="name"
        id=${id}
        aria-label=${name}
        aria-invalid=${errors.length > 0}
        .value=${live(typeof value === "string" ? value : "")}
        @input=${(event: Event) => form.set({ [path]: inputOf(event).value, ...extraChanges(inputOf(event).value) })}
      />`;
  return { input, error: errorText(id, errors) };
}

/** Returns the paths within an entry that get a column. */
function columnsOf({ kind }: Field, path: string, config: ListOptions): string[] {
  if (config.omit?.includes(path)) return [];
  if (kind.type === "list")
    return Object.keys(config.headings ?? {}).filter((column) => column.startsWith(`${path}.`));
  if (kind.type !== "object") return [path];
  return kind.fields.flatMap((field) => columnsOf(field, path ? `${path}.${field.key}` : field.key, config));
}

export function listControl(form: Form, path: string, config: ListOptions): Renderable {
  const list = form.control(path);
  if (list?.field.kind.type !== "list") return nothing;
  const { item, least } = list.field.kind;
  const length = listAt(form.state.scenario, path).length;
  const controls = (index: number): Control[] =>
    columnsOf(item, "", config).flatMap((column) => {
      const control = form.control(`${path}.${index}.${column}`);
      return control
        ? { ...control, field: { ...control.field, label: config.headings?.[column] ?? control.field.label } }
        : [];
    });
  const entry = (index: number): TemplateResult => {
    const name = `${item.label} ${index + 1}`;
    const cells = controls(index).map((control) =>
      cell(
        control,
        `${name}: ${control.field.label}`,
        config.choices?.[control.field.key],
        (text) => config.onText?.(index, text) ?? {},
      ),
    );
    cells.push(...(config.extraColumns?.cells(`${path}.${index}`, name) ?? []));
    const errors = [
      ...cells.map(({ error }) => error),
      errorText(`${list.id}-${index}`, form.errors(`${path}.${index}`)),
    ].filter((error) => error !== nothing);
    const remove = (): void =>
      form.set(config.remove?.(index) ?? { [`${path}.${index}`]: undefined }, {
        path,
        message: config.removalMessage?.(index) ?? "",
      });
    return html`<tr>
        ${cells.map(({ input }) => html`<td>${input}</td>`)}
        <td class="end">
          <button
            type="button"
            class="quiet"
            aria-label="Remove ${name}"
            ?disabled=${length <= least}
            @click=${remove}
          >
            ✕
          </button>
        </td>
      </tr>
      ${
        errors.length > 0
          ? html`<tr>
              <td colspan=${cells.length + 1}>${errors}</td>
            </tr>`
          : nothing
      }`;
  };
  return html`<div class="field" data-path=${path}>
    <div class="sideways">
      <table class="entries" aria-label=${list.field.label}>
        <thead>
          <tr>
            ${controls(0).map(({ field }) => html`<th scope="col" title=${field.help}>${heading(field, form.state.timeUnit)}</th>`)}
            ${config.extraColumns?.headings.map((text) => html`<th scope="col">${text}</th>`)}
            <td></td>
          </tr>
        </thead>
        <tbody>
          ${Array.from({ length: Math.min(length, MAX_ROWS) }, (_, index) => entry(index))}
        </tbody>
      </table>
    </div>
    ${errorText(list.id, form.errors(path))}${noticeText(list, true)}
    ${
      length >= MAX_ROWS
        ? html`<p class="help">
            ${MAX_ROWS} of ${count(length)} are shown. Edit the others, or add more, under “Scenario as JSON”.
          </p>`
        : html`<button type="button" class="add" @click=${() => form.set(config.add(length))}>
            Add a ${item.label.toLowerCase()}
          </button>`
    }
    <p class="help">${list.field.help}</p>
    ${
      config.explain
        ? html`<details class="help">
            <summary>What the columns mean</summary>
            ${controls(0).map(({ field }) => html`<p><b>${field.label}.</b> ${field.help}</p>`)}
          </details>`
        : nothing
    }
  </div>`;
}
