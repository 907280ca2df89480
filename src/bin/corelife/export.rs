//! `corelife export`

use crate::input::{LoadedScenario, Source};
use corelife::fields::Problems;
use corelife::lifetime::{Answer, Question};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The floorplan
    Flp,
    /// Each block's mean power
    Ptrace,
}

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// The HotSpot format to print
    #[arg(long = "as")]
    format: Format,
}

pub fn run(arguments: &Arguments) -> Result<String, Problems> {
    let LoadedScenario { scenario, base_dir } = arguments.source.load()?;
    if scenario["model"].as_str().is_some_and(|model| model != "chip") {
        return Err(Problems::one(
            "model",
            "Only a chip is written as HotSpot's files. Give McPAT's report by itself.",
        ));
    }
    let files = match base_dir.create_job(scenario)?.answer(Question::HotspotFiles {})? {
        Answer::HotspotFiles(files) => files,
        other => unreachable!("the answer is HotSpot's files, not {other:?}"),
    };
    files.notices.iter().for_each(|notice| eprintln!("warning: {}", notice.message));
    Ok(match arguments.format {
        Format::Flp => files.floorplan,
        Format::Ptrace => files.power,
    })
}
