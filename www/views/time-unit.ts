import type { Draft } from "../scenario/draft";
import { valueOrDefault } from "../scenario/fields";

/** Returns the scenario's time unit, for models that have a `timeUnit` field. */
export function scenarioTimeUnit(scenario: Draft): string {
  const unit = valueOrDefault(scenario, "timeUnit");
  return typeof unit === "string" ? unit : "";
}
