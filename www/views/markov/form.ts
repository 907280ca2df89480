import { html, type TemplateResult } from "lit";
import type { Form } from "../../form/form";
import { listControl } from "../../form/list";
import { logRangeAround, type SliderRange } from "../../form/slider";
import { countWithNoun } from "../../format";
import { isDraft, listAt, numberAt, type Draft } from "../../scenario/draft";

const stateNames = (scenario: Draft): string[] =>
  listAt(scenario, "states").map((state) =>
    isDraft(state) && typeof state.name === "string" ? state.name : "",
  );

export function statesForm(form: Form): TemplateResult {
  const { scenario } = form.state;
  const [names, transitions] = [stateNames(scenario), listAt(scenario, "transitions").filter(isDraft)];
  const add = (index: number): Draft => {
    let number = index + 1;
    while (names.includes(`State ${number}`)) number++;
    return { [`states.${index}`]: { name: `State ${number}`, kind: "up" } };
  };
  const otherTransitions = (index: number): Draft[] =>
    transitions.filter(({ from, to }) => from !== names[index] && to !== names[index]);
  const remove = (index: number): Draft => ({
    [`states.${index}`]: undefined,
    transitions: otherTransitions(index),
  });
  const removalMessage = (index: number): string => {
    const removed = transitions.length - otherTransitions(index).length;
    return removed > 0
      ? `Removed “${names[index] ?? ""}”, and its ${countWithNoun(removed, "transition")}.`
      : "";
  };
  // Renaming a state updates its transitions. While being typed, the name may briefly equal another state's, whose
  // transitions must not be renamed with it.
  const rename = (index: number, name: string): Draft => {
    const current = lastUniqueName.get(form.state.typed)?.[index] ?? names[index];
    const clashes = names.some((other, otherIndex) => other === name && otherIndex !== index);
    lastUniqueName.set(form.state.typed, clashes ? { [index]: current } : {});
    const renameEnd = (end: Draft[string]): Draft[string] => (end === current ? name : end);
    return clashes
      ? {}
      : {
          transitions: transitions.map((transition) => ({
            ...transition,
            from: renameEnd(transition.from),
            to: renameEnd(transition.to),
          })),
        };
  };
  return html`${form.section("States", listControl(form, "states", { add, remove, removalMessage, onText: rename }))}
  ${form.collapsible("Unit of time", () => form.field("timeUnit"))}`;
}

const lastUniqueName = new WeakMap<Form["state"]["typed"], Record<number, string | undefined>>();

export function transitionEditor(form: Form): TemplateResult {
  const { scenario } = form.state;
  const names = stateNames(scenario);
  // With many states, a menu in every row would be slow to render and to use.
  const stateChoices = names.length <= 60 ? names.map((name) => ({ value: name, label: name })) : undefined;
  const add = (index: number): Draft => ({
    [`transitions.${index}`]: {
      from: names[0],
      to: names.at(-1),
      rate: numberAt(scenario, "transitions.0.rate") ?? 1,
    },
  });
  return html`<h2>Transitions</h2>
    ${listControl(form, "transitions", { choices: { from: stateChoices, to: stateChoices }, add })}`;
}

export function markovSpans(scenario: Draft): Record<string, SliderRange> {
  const paths = listAt(scenario, "transitions")
    .slice(0, 50)
    .map((_, index) => `transitions.${index}.rate`);
  return Object.fromEntries(
    paths.map((path) => [path, logRangeAround(Math.max(numberAt(scenario, path) ?? 0, 0) || 1e-6, 100)]),
  );
}
