// Parses the element's attributes. None of this needs the engine, so a widget knows its size before it loads.
import { isDraft, type Draft } from "../scenario/draft";
import { presetNamed } from "../scenario/presets";
import { DEFAULT_PRESET } from "../views/tabs";
import { viewOf } from "../views/registry";
import { defaultCards } from "../views/view";

export interface Attributes {
  scenario: string | Draft | null;
  preset: string | null;
  controls: string | null;
  plots: string | null;
}

/** Splits a list attribute into names. Returns undefined if the attribute is absent, which means all. */
export const parseNames = (list: string | null): string[] | undefined =>
  list?.split(/[\s,]+/).filter((name) => name !== "" && name !== "none");

function peekScenario({ scenario, preset }: Attributes): { model: unknown; hasRequirement: boolean } {
  if (typeof scenario === "string")
    return {
      model: /"model"\s*:\s*"(\w+)"/.exec(scenario)?.[1],
      hasRequirement: /"requirement"\s*:/.test(scenario),
    };
  const draft = isDraft(scenario) ? scenario : presetNamed(preset ?? DEFAULT_PRESET);
  return { model: draft?.model, hasRequirement: draft?.requirement !== undefined };
}

/** Returns the CSS custom properties from which the style sheet computes a small widget's height. */
export function widgetSize(attributes: Attributes): string {
  const { model, hasRequirement } = peekScenario(attributes);
  const view = viewOf(model);
  const names = parseNames(attributes.plots) ?? defaultCards(view);
  const height = names.reduce(
    (sum, wanted) => sum + (view?.cards.find(({ name }) => name === wanted)?.height ?? 1),
    0,
  );
  return `--controls: ${parseNames(attributes.controls)?.length ?? 0}; --plots: ${height}; --verdicts: ${Number(hasRequirement)}; --origin-lines: ${view?.originLines ?? 0}; --notice-lines: ${view?.noticeLines ?? 0}`;
}
