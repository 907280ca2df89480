import { html, type TemplateResult } from "lit";
import { segmentedControl } from "../../form/choices";
import type { Form } from "../../form/form";
import { logRangeAround, type SliderRange } from "../../form/slider";
import { withChanges, numberAt, valueAt, type Draft } from "../../scenario/draft";
import { numberOrDefault, rangeAt } from "../../scenario/fields";

export const VARIANT_DEFAULTS = {
  life: { weibull: { shape: 4 }, linearFailureRate: { a: 0.03, b: 0.15 }, lognormal: { sigma: 0.5 } },
};

function loadSection(form: Form): TemplateResult {
  const at = (path: string): number => numberOrDefault(form.state.scenario, path) ?? 1;
  // Switching between a load and a task queue converts the current value.
  const choose = (mode: string): void =>
    form.set(
      mode === "queue"
        ? {
            queue: { kind: "central", arrivalRate: at("load") * 25, tasksPerArrival: 4, serviceRate: 100 },
            load: undefined,
          }
        : {
            load: Number(
              ((at("queue.arrivalRate") * at("queue.tasksPerArrival")) / at("queue.serviceRate")).toPrecision(
                12,
              ),
            ),
            queue: undefined,
          },
    );
  const choices = [
    { value: "load", label: "Busy cores" },
    { value: "queue", label: "Task queue" },
  ];
  const queued = form.has("queue") && !form.has("load");
  return form.section(
    "Work",
    segmentedControl("How the load is given", choices, queued ? "queue" : "load", choose),
    form.fieldsIf(queued, "queue"),
    form.fieldsIf(!queued, "load"),
  );
}

function idleModeSwitch(form: Form): TemplateResult {
  const busy = numberAt(form.state.scenario, "scaleBusy") ?? 1;
  const idle = valueAt(form.state.scenario, "scaleIdle");
  const scales: Draft = { hot: busy, warm: Number((3 * busy).toPrecision(3)), cold: null };
  const kinds = [
    { value: "hot", label: "Hot idling" },
    { value: "warm", label: "Warm" },
    { value: "cold", label: "Cold" },
  ];
  return segmentedControl("Idling", kinds, idle === null ? "cold" : idle === busy ? "hot" : "warm", (kind) =>
    form.set({ scaleIdle: scales[kind] }),
  );
}

export function redundancyForm(form: Form): TemplateResult {
  return html`${form.section("Cores", form.fields("cores", "active", "required"))} ${loadSection(form)}
  ${form.section("Ageing", form.fields("life", "scaleBusy", "scaleIdle"), idleModeSwitch(form))}
  ${form.collapsible("Imperfect spares", () => form.fields("scaleSpare", "switchSuccess"), form.has("scaleSpare") || form.has("switchSuccess"))}
  ${form.collapsible("Unit of time", () => form.field("timeUnit"))}${form.omit("designSearch")}`;
}

export function redundancySpans(scenario: Draft): Record<string, SliderRange> {
  const positive = (path: string, fallback: number): number =>
    Math.max(numberAt(scenario, path) ?? 0, 0) || fallback;
  const cores: SliderRange = {
    from: 1,
    to: Math.min(
      2 ** Math.ceil(Math.log2(Math.max(positive("cores", 32) * 1.25, 16))),
      rangeAt(scenario, "cores").max,
    ),
    step: 1,
  };
  const [required, busy] = [positive("required", 32), positive("scaleBusy", 3)];
  const fullRate = (required * positive("queue.serviceRate", 1)) / positive("queue.tasksPerArrival", 1);
  return {
    cores,
    active: { ...cores, effectiveDefault: numberAt(scenario, "cores") },
    required: cores,
    load: { from: 0, to: required, step: required <= 8 ? 0.05 : required <= 64 ? 0.5 : 1 },
    "queue.arrivalRate": { from: 0, to: fullRate, step: fullRate / 100 },
    scaleBusy: logRangeAround(busy),
    scaleIdle: { from: busy, to: 100 * busy },
    scaleSpare: { from: busy, to: 100 * busy },
  };
}

/** Keeps load ≤ required ≤ active ≤ cores while the slider at `path` moves, by adjusting the other three. */
export function constrainCounts(scenario: Draft, path: string): Draft {
  const order = ["load", "required", "active", "cores"];
  const [position, value] = [order.indexOf(path), numberAt(scenario, path)];
  if (position < 0 || value === undefined) return scenario;
  const adjusted = order.flatMap((other, index): [string, number][] => {
    const current = numberAt(scenario, other);
    return current === undefined || index === position
      ? []
      : [[other, index < position ? Math.min(current, value) : Math.max(current, Math.ceil(value))]];
  });
  return withChanges(scenario, Object.fromEntries(adjusted));
}

/** Returns the valid range of each core count with the other fields held fixed. */
export function validCounts(scenario: Draft): Record<string, SliderRange> {
  const [cores = 1, required = 1, load = 1] = ["cores", "required", "load"].map((path) =>
    numberAt(scenario, path),
  );
  const active = numberAt(scenario, "active");
  const minCores = active ?? required;
  return {
    cores: { from: minCores, to: Math.max(cores, minCores + 20), step: 1 },
    active: { from: required, to: Math.max(cores, required + 1), step: 1 },
    required: {
      from: Math.max(Math.ceil(load), 1),
      to: Math.max(active ?? cores, Math.ceil(load) + 1),
      step: 1,
    },
  };
}
