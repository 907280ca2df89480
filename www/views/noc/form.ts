import { html, type TemplateResult } from "lit";
import { segmentedControl } from "../../form/choices";
import type { Form } from "../../form/form";
import { listControl } from "../../form/list";
import { logRangeAround, type SliderRange } from "../../form/slider";
import { listAt, numberAt, type Draft } from "../../scenario/draft";
import { rangeAt, standaloneLabel } from "../../scenario/fields";

const AXES = ["x", "y", "z"];

function meshSection(form: Form): TemplateResult {
  const { scenario } = form.state;
  const sides = listAt(scenario, "mesh");
  const choose = (dimensions: string): void => {
    const resized = (path: string, fill: number): Draft => ({
      [path]: [0, 1, 2]
        .slice(0, Number(dimensions))
        .map((axis) => numberAt(scenario, `${path}.${axis}`) ?? fill),
    });
    form.set(
      listAt(scenario, "routers").reduce<Draft>(
        (all, _, index) => ({ ...all, ...resized(`routers.${index}.position`, 0) }),
        resized("mesh", 2),
      ),
    );
  };
  const shapes = [
    { value: "2", label: "2-D" },
    { value: "3", label: "3-D" },
  ];
  return form.section(
    "Mesh",
    segmentedControl("Dimensions", shapes, String(sides.length), choose),
    ...sides
      .slice(0, 3)
      .map((_, axis) =>
        form.field(`mesh.${axis}`, { label: standaloneLabel(scenario, `mesh.${axis}`), help: "" }),
      ),
    form.field("faultTolerantRouting"),
  );
}

function routerRateList(form: Form): TemplateResult {
  const axes = listAt(form.state.scenario, "mesh").map((_, axis) => axis);
  const rate = 2 * (numberAt(form.state.scenario, "routerRate") ?? 0);
  const add = (index: number): Draft => ({
    routers: [
      ...listAt(form.state.scenario, "routers"),
      { position: axes.map((axis) => (axis ? 0 : index)), rate },
    ],
  });
  const headings = Object.fromEntries(axes.map((axis) => [`position.${axis}`, AXES[axis]]));
  return html`${listControl(form, "routers", { headings, add })}`;
}

export function nocForm(form: Form): TemplateResult {
  return html`${meshSection(form)}
  ${form.section("Fault rates", form.fields("routerRate", "channel.rate", "faultInjection"))}
  ${form.collapsible("Channel protection", () => form.field("channel.protection"))}
  ${form.collapsible("Routers with their own rates", () => routerRateList(form), form.has("routers"))}`;
}

export function moduleEditor(form: Form): TemplateResult {
  const add = (index: number): Draft => ({
    [`modules.${index}`]: { name: `Module ${index + 1}`, role: "other", share: 0 },
  });
  return html`<h2>The router's modules</h2>
    ${listControl(form, "modules", { add, explain: true })}`;
}

export function nocSpans(scenario: Draft): Record<string, SliderRange | undefined> {
  const sides = listAt(scenario, "mesh").map((_, axis) => numberAt(scenario, `mesh.${axis}`) ?? 0);
  // A side's maximum is the limit on all routers, so take its root to keep the whole mesh within that limit.
  const longest = Math.floor(rangeAt(scenario, "mesh.0").max ** (1 / sides.length));
  const side: SliderRange = { from: 2, to: Math.max(...sides) > 12 ? longest : 12, step: 1 };
  const rate = Math.max(numberAt(scenario, "routerRate") ?? 0, 0) || 1e-6;
  return {
    "mesh.0": side,
    "mesh.1": side,
    "mesh.2": side,
    routerRate: logRangeAround(rate),
    "channel.rate": { from: 0, to: rate / 2, step: rate / 200 },
  };
}
