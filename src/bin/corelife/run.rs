//! `corelife run`

use crate::input::Source;
use crate::output::{Output, Status};
use crate::progress::{catch_interrupts, is_interrupted, run_with_progress};
use crate::summary::summarise;
use crate::workers::Workers;
use corelife::fields::Problems;
use std::time::Duration;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// Print the whole report as JSON, instead of a summary
    #[arg(long)]
    json: bool,
    /// Exit with status 3 if the report has any notice
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    workers: Workers,
    /// Stop after this many seconds, and report the results so far
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    time_limit: Option<Duration>,
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or("give a number of seconds, such as 30 or 0.5")
}

pub fn run(arguments: &Arguments) -> Result<Output, Problems> {
    let job = arguments.source.job()?;
    arguments.workers.start()?;
    let stop_options = if catch_interrupts() { "Ctrl+C or --time-limit" } else { "--time-limit" };
    let advice =
        format!(" {stop_options} ends it with the answer so far, and a looser solver.precision sooner.");
    let report = run_with_progress(&job, arguments.time_limit, &advice)?;
    let text = if arguments.json {
        format!("{}\n", serde_json::to_string_pretty(&report).expect("a report is JSON"))
    } else {
        summarise(&report)
    };
    let status = if is_interrupted() {
        Status::Interrupted
    } else if arguments.strict && !report.summary.notices.is_empty() {
        Status::Notices
    } else {
        Status::Success
    };
    Ok(Output { text, status })
}
