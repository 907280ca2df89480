import { checkJson, type BlockToCool, type Estimate, type Parameter, type Problem } from "#wasm";
import type { EvaluateOptions } from "./evaluate";
import { loadEngine } from "./load";
import { queryOnce } from "./open-scenario";
import { sweep, type SweptValue } from "./sweep";
import { ScenarioError, type ModelName, type Report, type ScenarioOf } from "./types";

/** The lifetime metric: the mean (MTTF), or the time to the requirement's ppm of failures (B-life). */
export type Aim = "meanLife" | "ppmLife";

export interface SensitivityOptions extends Pick<EvaluateOptions, "signal" | "workers"> {
  /** The default is `"ppmLife"` if the scenario has a requirement, and `"meanLife"` otherwise. */
  aim?: Aim;
  /** Called after each run. */
  onProgress?: (progress: { fraction: number }) => void;
}

/** The effect of one change on the lifetime. */
export interface Effect {
  /** The lifetime with the change applied. */
  life: Estimate;
  /** The relative change in lifetime: 0.05 is +5%. */
  gain: number;
  /** Whether the change exceeds the combined sampling error of the two lifetimes, treated as independent. */
  isClear: boolean;
}

/** One tested value: its effect, or the validation problems if the scenario is invalid at this value. */
export type Change = { value: number } & (
  (Effect & { problems?: undefined }) | { problems: Problem[]; gain?: undefined }
);

export interface RankedInput extends Parameter {
  /** One change per entry of `values`. */
  changes: Change[];
  /** The maximum gain minus the minimum gain, counting the baseline as a gain of zero. */
  swing: number;
}

export type RankedBlock = BlockToCool & Effect;

export interface Sensitivity {
  aim: Aim;
  /** The baseline lifetime. */
  life: Estimate;
  timeUnit: string;
  /** Whether every lifetime is only a lower bound. */
  isBound: boolean;
  /** The random seed shared by all runs. */
  seed: number;
  /** The baseline run's warnings. */
  warnings: string[];
  /** Sorted by swing, largest first. */
  inputs: RankedInput[];
  /** The number of entries of long lists that were skipped. */
  leftOut: number;
  /** For a chip: the blocks whose cooling extends the lifetime most, largest gain first. */
  blocks: RankedBlock[];
}

type LifeMetric = Pick<Report, "method"> & { life: Estimate };
type InputScenario = ScenarioOf<ModelName> & { edits?: object[] };

const lifeMetric = ({ requirement, mttf, method }: Report, aim: Aim): LifeMetric =>
  aim === "ppmLife" && requirement ? requirement : { life: mttf, method };

function effectOf({ life, method }: LifeMetric, base: Estimate): Effect {
  const noise =
    method === "exact" ? 1e-9 * base.value : Math.hypot(life.value - life.low, base.value - base.low);
  return { life, gain: life.value / base.value - 1, isClear: Math.abs(life.value - base.value) > noise };
}

function scaledEffect({ value, low, high }: Estimate, gain: number): Effect {
  return {
    life: { value: value * (1 + gain), low: low * (1 + gain), high: high * (1 + gain) },
    gain,
    isClear: true,
  };
}

function resolveAim(
  { requirement }: InputScenario,
  aim: unknown = requirement ? "ppmLife" : "meanLife",
): Aim {
  if (aim !== "meanLife" && aim !== "ppmLife") throw new RangeError('aim must be "meanLife" or "ppmLife".');
  const message = "Missing. The ppm life needs a requirement, which gives the ppm.";
  if (aim === "ppmLife" && !requirement) throw new ScenarioError([{ path: "requirement", message }]);
  return aim;
}

/** Ranks a scenario's inputs, and a chip's blocks, by the effect of a realistic change in each on the lifetime. */
export async function sensitivity(
  scenario: ScenarioOf<ModelName> | string,
  { signal, workers, onProgress, ...options }: SensitivityOptions = {},
): Promise<Sensitivity> {
  const snapshot = typeof scenario === "string" ? scenario : structuredClone(scenario);
  await loadEngine();
  const parameters = await queryOnce(snapshot, (opened) => opened.sensitivityParameters(), signal);
  const parsed =
    typeof snapshot === "string"
      ? (JSON.parse(checkJson(snapshot)) as InputScenario)
      : (snapshot as InputScenario);
  const [aim, seed] = [
    resolveAim(parsed, options.aim),
    parsed.solver?.seed ?? Math.floor(Math.random() * 2 ** 32),
  ];
  const runs = 1 + parameters.inputs.flatMap(({ values }) => values).length + parameters.blocks.length;
  const solver: InputScenario["solver"] = { ...parsed.solver, seed };
  let done = 0;
  const run = async (vary: string, value: SweptValue | object): Promise<Report> => {
    onProgress?.({ fraction: done++ / runs });
    const [point] = await sweep(
      { ...parsed, solver },
      { vary, values: [value as SweptValue], signal, workers },
    );
    return point?.report as Report;
  };

  const base = await run("solver.seed", seed);
  const { life, method } = lifeMetric(base, aim);
  // The same seed and trial count in every run minimise the variance of the differences (common random numbers).
  if (aim === "meanLife" && method === "monteCarlo" && base.trials) solver.trials = base.trials;
  const effectAt = async (path: string, value: number | object): Promise<Effect> =>
    effectOf(lifeMetric(await run(path, value), aim), life);
  const toProblems = (error: unknown): { problems: Problem[] } => {
    if (error instanceof ScenarioError) return { problems: error.problems };
    throw error;
  };

  const [inputs, blocks]: [RankedInput[], RankedBlock[]] = [[], []];
  for (const parameter of parameters.inputs) {
    const changes: Change[] = [];
    for (const value of parameter.values)
      changes.push({ value, ...(await effectAt(parameter.path, value).catch(toProblems)) });
    const gains = [0, ...changes.map(({ gain }) => gain ?? 0)];
    inputs.push({ ...parameter, changes, swing: Math.max(...gains) - Math.min(...gains) });
  }
  for (const block of parameters.blocks) {
    const { name, layer, cooling } = block;
    const effect =
      cooling.by === "power"
        ? await effectAt(`edits.${cooling.edit}`, {
            block: name,
            layer,
            ...parsed.edits?.[cooling.edit],
            watts: cooling.to,
          })
        : scaledEffect(life, cooling.gain);
    blocks.push({ ...block, ...effect });
  }
  onProgress?.({ fraction: 1 });
  inputs.sort((a, b) => b.swing - a.swing);
  blocks.sort((a, b) => b.gain - a.gain);
  const { timeUnit, isBound = false, warnings } = base;
  return { aim, life, timeUnit, isBound, seed, warnings, inputs, leftOut: parameters.leftOut, blocks };
}
