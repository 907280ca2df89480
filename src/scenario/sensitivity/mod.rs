//! One-at-a-time sensitivity analysis with common random numbers.

mod ranking;

pub use ranking::{Aim, Change, Effect, RankedBlock, RankedInput, Sensitivity, VariedInput};

use super::report::Report;
use super::sweep::Sweep;
use crate::fields::Problems;
use crate::lifetime::{BlockToCool, Cooling, Method};
use crate::sampling::Estimate;
use serde::Deserialize;
use serde_json::{Value, json};

/// The relative difference below which two exact lifetimes count as equal.
const EXACT_TOLERANCE: f64 = 1e-9;

/// The part of a report that the analysis uses. It deserialises from a whole report.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct RunSummary {
    mttf: Estimate,
    method: Method,
    trials: Option<u64>,
    requirement: Option<RequirementSummary>,
    time_unit: String,
    #[serde(default)]
    is_bound: bool,
    warnings: Vec<String>,
}

#[derive(Deserialize)]
struct RequirementSummary {
    life: Estimate,
    method: Method,
}

impl From<Report> for RunSummary {
    fn from(Report { summary, .. }: Report) -> Self {
        let requirement = summary.curves.requirement;
        Self {
            mttf: summary.mttf,
            method: summary.method,
            trials: summary.trials,
            requirement: requirement
                .map(|verdict| RequirementSummary { life: verdict.life, method: verdict.method }),
            is_bound: summary.is_bound,
            time_unit: summary.time_unit,
            warnings: summary.warnings,
        }
    }
}

impl RunSummary {
    fn life(&self, aim: Aim) -> (Estimate, Method) {
        let requirement = self.requirement.as_ref().filter(|_| aim == Aim::PpmLife);
        requirement.map_or((self.mttf, self.method), |requirement| (requirement.life, requirement.method))
    }

    fn effect(&self, aim: Aim, base: Estimate) -> Effect {
        let (life, method) = self.life(aim);
        let noise = match method {
            Method::MonteCarlo => (life.value - life.low).hypot(base.value - base.low),
            Method::Exact => EXACT_TOLERANCE * base.value,
        };
        Effect {
            life,
            gain: life.value / base.value - 1.0,
            is_clear: (life.value - base.value).abs() > noise,
        }
    }
}

/// [`SensitivityParameters`](crate::lifetime::SensitivityParameters), as they arrive from the thread that has the job.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Parameters {
    inputs: Vec<VariedInput>,
    left_out: usize,
    blocks: Vec<BlockToCool>,
}

/// An analysis in progress. The host evaluates each [`next_scenario`](Self::next_scenario), passes the result to
/// [`record`](Self::record), and then calls [`finish`](Self::finish).
pub struct SensitivityAnalysis {
    scenario: Value,
    aim: Aim,
    seed: u64,
    parameters: Parameters,
    /// The path and value that each run sets. The first run changes nothing.
    settings: Vec<(String, Value)>,
    base: Option<RunSummary>,
    effects: Vec<Result<Effect, Problems>>,
}

/// Returns the edit that lowers a block's power, or `None` for cooling whose effect is known without a run.
fn cooling_setting(scenario: &Value, block: &BlockToCool) -> Option<(String, Value)> {
    let Cooling::Power { to, edit, .. } = block.cooling else { return None };
    let mut entry = scenario["edits"].get(edit).cloned().unwrap_or(json!({ "block": block.name }));
    entry["watts"] = to.into();
    block.layer.inspect(|&layer| entry["layer"] = layer.into());
    Some((format!("edits.{edit}"), entry))
}

impl SensitivityAnalysis {
    /// `parameters` is the scenario's answer to [`Question::Levers`](crate::lifetime::Question::Levers), as JSON. The
    /// default `aim` is the time to the requirement's ppm if there is one, and otherwise the MTTF.
    pub fn new(
        scenario: Value,
        parameters: Value,
        aim: Option<Aim>,
        fallback_seed: u64,
    ) -> Result<Self, Problems> {
        let parameters =
            Parameters::deserialize(parameters).map_err(|error| Problems::one("", error.to_string()))?;
        let aim = match (aim, scenario["requirement"].is_object()) {
            (Some(Aim::PpmLife), false) => {
                let message = "Missing. The ppm life needs a requirement, which gives the ppm.";
                return Err(Problems::one("requirement", message));
            }
            (None, true) => Aim::PpmLife,
            (aim, _) => aim.unwrap_or(Aim::MeanLife),
        };
        let seed = scenario["solver"]["seed"].as_f64().map_or(fallback_seed, |seed| seed as u64);
        let mut settings = vec![("solver.seed".into(), seed.into())];
        for input in &parameters.inputs {
            settings.extend(input.values.iter().map(|&value| (input.path.clone(), value.into())));
        }
        settings.extend(parameters.blocks.iter().filter_map(|block| cooling_setting(&scenario, block)));
        Ok(Self { scenario, aim, seed, parameters, settings, base: None, effects: Vec::new() })
    }

    fn runs_done(&self) -> usize {
        usize::from(self.base.is_some()) + self.effects.len()
    }

    /// Returns the fraction of the runs that have been recorded.
    pub fn progress(&self) -> f64 {
        self.runs_done() as f64 / self.settings.len() as f64
    }

    /// Returns the scenario to evaluate next, or `None` once all have been recorded.
    pub fn next_scenario(&self) -> Result<Option<Value>, Problems> {
        let Some((path, value)) = self.settings.get(self.runs_done()) else { return Ok(None) };
        Sweep::new(self.scenario.clone(), vec![(path.clone(), json!([value]))], self.seed)?
            .scenario(0)
            .map(Some)
    }

    /// Records the result of the latest scenario. Fails if the scenario without any change was refused.
    pub fn record(&mut self, result: Result<RunSummary, Problems>) -> Result<(), Problems> {
        if let Some(base) = &self.base {
            self.effects.push(result.map(|run| run.effect(self.aim, base.life(self.aim).0)));
            return Ok(());
        }
        let base = self.base.insert(result?);
        // The same number of trials in every run minimises the sampling noise in their differences.
        if let (Aim::MeanLife, Method::MonteCarlo, Some(trials)) = (self.aim, base.method, base.trials) {
            self.scenario["solver"]["trials"] = trials.into();
        }
        Ok(())
    }

    /// Ranks the results. Panics unless every scenario has been recorded.
    pub fn finish(self) -> Result<Sensitivity, Problems> {
        const UNFINISHED: &str = "every scenario has been recorded";
        let Self { aim, seed, parameters: Parameters { inputs, left_out, blocks }, base, effects, .. } = self;
        let (base, mut effects) = (base.expect(UNFINISHED), effects.into_iter());
        let (life, mut next_effect) = (base.life(aim).0, || effects.next().expect(UNFINISHED));
        let rank_input = |input: VariedInput| {
            let change = |&value: &f64| match next_effect() {
                Ok(effect) => Change { value, effect: Some(effect), problems: None },
                Err(problems) => Change { value, effect: None, problems: Some(problems) },
            };
            let changes: Vec<Change> = input.values.iter().map(change).collect();
            let gains = || changes.iter().flat_map(|change| change.effect).map(|effect| effect.gain);
            let swing = gains().fold(0.0, f64::max) - gains().fold(0.0, f64::min);
            RankedInput { input, changes, swing }
        };
        let mut inputs: Vec<RankedInput> = inputs.into_iter().map(rank_input).collect();
        let rank_block = |block: BlockToCool| {
            let effect = match block.cooling {
                Cooling::Power { .. } => next_effect()?,
                Cooling::Temperature { gain, .. } => {
                    let [value, low, high] =
                        [life.value, life.low, life.high].map(|life| life * (1.0 + gain));
                    Effect { life: Estimate { value, low, high }, gain, is_clear: true }
                }
            };
            Ok(RankedBlock { block, effect })
        };
        let mut blocks = blocks.into_iter().map(rank_block).collect::<Result<Vec<_>, Problems>>()?;
        inputs.sort_by(|a, b| b.swing.total_cmp(&a.swing));
        blocks.sort_by(|a, b| b.effect.gain.total_cmp(&a.effect.gain));
        let RunSummary { time_unit, is_bound, warnings, .. } = base;
        Ok(Sensitivity { aim, life, time_unit, is_bound, seed, warnings, inputs, left_out, blocks })
    }
}
