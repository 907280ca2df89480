//! `corelife sensitivity`

use crate::input::{BaseDir, LoadedScenario, Source};
use crate::summary::format_ranking;
use crate::workers::Workers;
use corelife::fields::{Parameter, Problems};
use corelife::lifetime::{Answer, BlockToCool, Cooling, Method, Question, SensitivityParameters};
use corelife::sampling::Estimate;
use corelife::scenario::{Report, Sweep, draw_seed};
use indicatif::ProgressBar;
use serde::Serialize;
use serde_json::{Value, json};

#[derive(Clone, Copy, PartialEq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "camelCase")]
#[value(rename_all = "camelCase")]
pub enum Objective {
    MeanLife,
    PpmLife,
}

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// The lifetime measure to compare [default: ppmLife if the scenario has a requirement, and otherwise meanLife]
    #[arg(long)]
    aim: Option<Objective>,
    /// Print the ranking as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    workers: Workers,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Effect {
    pub life: Estimate,
    pub gain: f64,
    pub is_clear: bool,
}

/// One changed value of an input, with its effect or, if the scenario is invalid at that value, the problems.
#[derive(Serialize)]
pub struct Change {
    pub value: f64,
    #[serde(flatten)]
    pub effect: Option<Effect>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub problems: Option<Problems>,
}

#[derive(Serialize)]
pub struct RankedInput {
    #[serde(flatten)]
    pub parameter: Parameter,
    pub changes: Vec<Change>,
    pub swing: f64,
}

#[derive(Serialize)]
pub struct RankedBlock {
    #[serde(flatten)]
    pub block: BlockToCool,
    #[serde(flatten)]
    pub effect: Effect,
}

/// The sensitivity ranking, in the same JSON format as the npm package's `sensitivity` returns.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Ranking {
    pub aim: Objective,
    pub life: Estimate,
    pub time_unit: String,
    pub is_bound: bool,
    pub seed: u64,
    pub warnings: Vec<String>,
    pub inputs: Vec<RankedInput>,
    pub left_out: usize,
    pub blocks: Vec<RankedBlock>,
}

/// Runs variations of one scenario with common random numbers.
struct Variations {
    scenario: Value,
    base_dir: BaseDir,
    objective: Objective,
    seed: u64,
}

impl Variations {
    fn run(&self, path: &str, value: Value) -> Result<Report, Problems> {
        let sweep = Sweep::new(self.scenario.clone(), vec![(path.into(), json!([value]))], self.seed)?;
        corelife::native::run(&self.base_dir.create_job(sweep.scenario(0)?)?, &|_| {})
    }

    fn life(&self, report: &Report) -> (Estimate, Method) {
        let verdict = report.summary.curves.requirement.filter(|_| self.objective == Objective::PpmLife);
        verdict.map_or((report.summary.mttf, report.summary.method), |verdict| (verdict.life, verdict.method))
    }

    fn effect(&self, base: Estimate, path: &str, value: Value) -> Result<Effect, Problems> {
        let (life, method) = self.life(&self.run(path, value)?);
        let noise = match method {
            Method::MonteCarlo => (life.value - life.low).hypot(base.value - base.low),
            Method::Exact => 1e-9 * base.value,
        };
        Ok(Effect {
            life,
            gain: life.value / base.value - 1.0,
            is_clear: (life.value - base.value).abs() > noise,
        })
    }

    fn rank_input(&self, base: Estimate, parameter: Parameter) -> RankedInput {
        let change = |&value: &f64| match self.effect(base, &parameter.path, value.into()) {
            Ok(effect) => Change { value, effect: Some(effect), problems: None },
            Err(problems) => Change { value, effect: None, problems: Some(problems) },
        };
        let changes: Vec<Change> = parameter.values.iter().map(change).collect();
        let gains = || changes.iter().flat_map(|change| &change.effect).map(|effect| effect.gain);
        let swing = gains().fold(0.0, f64::max) - gains().fold(0.0, f64::min);
        RankedInput { parameter, changes, swing }
    }

    fn rank_block(&self, base: Estimate, block: BlockToCool) -> Result<RankedBlock, Problems> {
        let effect = match block.cooling {
            Cooling::Power { to, edit, .. } => {
                let mut entry =
                    self.scenario["edits"].get(edit).cloned().unwrap_or(json!({ "block": block.name }));
                entry["watts"] = to.into();
                block.layer.inspect(|&layer| entry["layer"] = layer.into());
                self.effect(base, &format!("edits.{edit}"), entry)?
            }
            Cooling::Temperature { gain, .. } => {
                let [value, low, high] = [base.value, base.low, base.high].map(|life| life * (1.0 + gain));
                Effect { life: Estimate { value, low, high }, gain, is_clear: true }
            }
        };
        Ok(RankedBlock { block, effect })
    }
}

pub fn run(arguments: &Arguments) -> Result<String, Problems> {
    let LoadedScenario { scenario, base_dir: folder } = arguments.source.load()?;
    let Answer::Levers(SensitivityParameters { inputs, left_out, blocks }) =
        folder.create_job(scenario.clone())?.answer(Question::Levers {})?
    else {
        unreachable!("every model has levers")
    };
    let has_requirement = scenario.get("requirement").is_some();
    let aim = arguments.aim.unwrap_or(if has_requirement { Objective::PpmLife } else { Objective::MeanLife });
    if aim == Objective::PpmLife && !has_requirement {
        return Err(Problems::one(
            "requirement",
            "Missing. The ppm life needs a requirement, which gives the ppm.",
        ));
    }
    arguments.workers.start()?;
    let seed = scenario["solver"]["seed"].as_f64().map_or_else(draw_seed, |seed| Ok(seed as u64))?;
    let mut variations = Variations { scenario, base_dir: folder, objective: aim, seed };
    let report = variations.run("solver.seed", seed.into())?;
    let (life, method) = variations.life(&report);
    // Using the same number of trials in every run minimises the sampling noise in their differences.
    if let Some(count) =
        report.summary.trials.filter(|_| aim == Objective::MeanLife && method == Method::MonteCarlo)
    {
        variations.scenario["solver"]["trials"] = count.into();
    }
    let bar = ProgressBar::new((inputs.len() + blocks.len()) as u64);
    let mut inputs: Vec<_> =
        bar.wrap_iter(inputs.into_iter()).map(|parameter| variations.rank_input(life, parameter)).collect();
    let blocks = bar.wrap_iter(blocks.into_iter()).map(|block| variations.rank_block(life, block));
    let mut blocks = blocks.collect::<Result<Vec<_>, _>>()?;
    bar.finish_and_clear();
    inputs.sort_by(|a, b| b.swing.total_cmp(&a.swing));
    blocks.sort_by(|a, b| b.effect.gain.total_cmp(&a.effect.gain));
    let summary = report.summary;
    let (time_unit, is_bound, warnings) = (summary.time_unit, summary.is_bound, summary.warnings);
    let ranked = Ranking { aim, life, time_unit, is_bound, seed, warnings, inputs, left_out, blocks };
    Ok(if arguments.json { format!("{:#}\n", json!(ranked)) } else { format_ranking(&ranked) })
}
