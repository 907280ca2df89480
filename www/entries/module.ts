// dist/corelife.mjs: the API, for browsers and Node. Importing it touches no window.
import { setEngineSource } from "../engine/load";

setEngineSource(new URL("./corelife.wasm", import.meta.url));

export type { Scenario } from "#scenario";
export type { CurvePoint, Estimate, Problem } from "#wasm";
export { evaluate, type EvaluateOptions, type Progress } from "../engine/evaluate";
export { ScenarioError, type ModelName, type Report, type ReportOf } from "../engine/types";
