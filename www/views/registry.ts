import type { ModelName, ReportOf } from "../engine/types";
import { chipView } from "./chip";
import { managementView } from "./management";
import { markovView } from "./markov";
import { multicoreView } from "./multicore";
import { nocView } from "./noc";
import { qualificationView } from "./qualification";
import { redundancyView } from "./redundancy";
import type { View } from "./view";

const VIEWS: { [Model in ModelName]: View<ReportOf<Model>> } = {
  redundancy: redundancyView,
  multicore: multicoreView,
  chip: chipView,
  qualification: qualificationView,
  management: managementView,
  noc: nocView,
  markov: markovView,
};

export function viewOf(model: unknown): View | undefined {
  return typeof model === "string" && Object.hasOwn(VIEWS, model) ? VIEWS[model as ModelName] : undefined;
}
