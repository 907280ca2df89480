//! `corelife run`

use crate::input::read_job;
use crate::output::{Output, Status};
use crate::progress::run_with_progress;
use crate::summary::summarise;
use corelife::fields::Problems;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// The scenario's JSON file, or - for standard input
    file: PathBuf,
    /// Print the whole report as JSON, instead of a summary
    #[arg(long)]
    json: bool,
    /// Exit with status 3 if the report has any notice
    #[arg(long)]
    strict: bool,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_parser = clap::value_parser!(u16).range(1..=1024))]
    workers: Option<u16>,
}

pub fn run(arguments: &Arguments) -> Result<Output, Problems> {
    let job = read_job(&arguments.file)?;
    rayon::ThreadPoolBuilder::new()
        .num_threads(arguments.workers.map_or(0, usize::from))
        .build_global()
        .map_err(|error| Problems::one("--workers", format!("The threads could not be started: {error}.")))?;
    let report = run_with_progress(&job)?;
    let text = if arguments.json {
        format!("{}\n", serde_json::to_string_pretty(&report).expect("a report is JSON"))
    } else {
        summarise(&report)
    };
    let failed_strictly = arguments.strict && !report.summary.notices.is_empty();
    Ok(Output { text, status: if failed_strictly { Status::Notices } else { Status::Success } })
}
