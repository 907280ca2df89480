//! `corelife sensitivity`

use crate::input::{LoadedScenario, Source};
use crate::progress::{progress_bar, set_fraction};
use crate::summary::format_ranking;
use crate::workers::Workers;
use corelife::fields::Problems;
use corelife::lifetime::Question;
use corelife::scenario::draw_seed;
use corelife::scenario::sensitivity::{Aim, SensitivityAnalysis};
use serde_json::json;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// The lifetime measure to compare [default: ppmLife if the scenario has a requirement, and otherwise meanLife]
    #[arg(long, value_parser = ["meanLife", "ppmLife"])]
    aim: Option<String>,
    /// Print the ranking as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    workers: Workers,
}

pub fn run(arguments: &Arguments) -> Result<String, Problems> {
    let LoadedScenario { scenario, base_dir } = arguments.source.load()?;
    let parameters = base_dir.create_job(scenario.clone())?.answer(Question::Levers {})?;
    let aim = arguments.aim.as_ref().map(|aim| if aim == "ppmLife" { Aim::PpmLife } else { Aim::MeanLife });
    let mut analysis = SensitivityAnalysis::new(scenario, json!(parameters), aim, draw_seed()?)?;
    arguments.workers.start()?;
    let bar = progress_bar();
    while let Some(scenario) = analysis.next_scenario()? {
        let report = base_dir.create_job(scenario).and_then(|job| corelife::native::run(&job, &|_| {}));
        analysis.record(report.map(Into::into))?;
        set_fraction(&bar, analysis.progress());
    }
    bar.finish_and_clear();
    let ranking = analysis.finish()?;
    Ok(if arguments.json { format!("{:#}\n", json!(ranking)) } else { format_ranking(&ranking) })
}
