import type { Draft } from "../scenario/draft";
import { valueOrDefault } from "../scenario/fields";

/** For a model whose scenario names its own unit of time. */
export function chosenTimeUnit(scenario: Draft): string {
  const unit = valueOrDefault(scenario, "timeUnit");
  return typeof unit === "string" ? unit : "";
}
