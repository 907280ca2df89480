// dist/corelife.mjs: the API, for browsers and Node. Importing it does not access the DOM.
import type { VariedInput } from "#wasm";
import wasm from "#wasm-base64";
import { setEngineSource } from "../engine/load";

// The engine is inlined, because bundlers differ in how they resolve a module's asset files.
setEngineSource(wasm);

export type { Scenario } from "#scenario";
export type { CurvePoint, Estimate, HotspotFiles, Notice, NoticeCode, Problem, Verdict } from "#wasm";
/** @deprecated Renamed to `VariedInput`. */
export type Lever = VariedInput;
export { evaluate, type EvaluateOptions, type Progress } from "../engine/evaluate";
export { hotspotFiles } from "../engine/open-scenario";
export {
  sensitivity,
  type Aim,
  type Change,
  type Effect,
  type RankedBlock,
  type RankedInput,
  type Sensitivity,
  type SensitivityOptions,
} from "../engine/sensitivity";
export {
  sweep,
  sweepPoints,
  type SweepOptions,
  type SweepPoint,
  type SweepPointsOptions,
  type SweptField,
  type SweptValue,
} from "../engine/sweep";
export { ScenarioError, type ModelName, type Report, type ReportOf, type ScenarioOf } from "../engine/types";
