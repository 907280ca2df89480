// The models as the page offers them. It imports no view, because the page's own script has none.
import type { ModelName } from "../engine/types";

/** Each model's first example has the model's own name. */
export const TAB_LABELS: Record<ModelName, string> = {
  redundancy: "Spare cores",
  multicore: "Heat and workload",
  chip: "Floorplan",
  qualification: "Stress tests",
  management: "Management",
  noc: "Network",
  markov: "Markov chain",
};

export const DEFAULT_PRESET: ModelName = "redundancy";
