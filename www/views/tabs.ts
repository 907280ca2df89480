// The page's tabs, one for each model.
import type { ModelName } from "../engine/types";

/** Each model's tab label and question. A model's default preset has the same name as the model. */
export const TABS: Record<ModelName, { label: string; question: string }> = {
  redundancy: { label: "Spare cores", question: "Should extra cores wait, or work?" },
  multicore: { label: "Heat and workload", question: "How does load wear a mesh of cores?" },
  chip: { label: "Floorplan", question: "When does my own chip fail, and where?" },
  qualification: { label: "Stress tests", question: "Do my tests cover the mission?" },
  management: { label: "Management", question: "What does moving work buy?" },
  noc: { label: "Network", question: "What does protecting routers buy?" },
  markov: { label: "Markov chain", question: "How long does my state diagram stay up?" },
};

export const DEFAULT_PRESET: ModelName = "redundancy";
