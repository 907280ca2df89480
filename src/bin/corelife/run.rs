//! `corelife run`

use crate::progress::run_with_progress;
use crate::summary::summarise;
use corelife::fields::{Problems, parse_json};
use corelife::formats::text::{read_text, read_text_file};
use corelife::scenario::Job;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// The scenario's JSON file, or - for standard input
    file: PathBuf,
    /// Print the whole report as JSON, instead of a summary
    #[arg(long)]
    json: bool,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_parser = clap::value_parser!(u16).range(1..=1024))]
    workers: Option<u16>,
}

pub fn run(arguments: &Arguments) -> Result<String, Problems> {
    let (text, folder) = match arguments.file.as_path() {
        file if file == Path::new("-") => (read_text(std::io::stdin()), Path::new("")),
        file => (read_text_file(file), file.parent().unwrap_or(Path::new(""))),
    };
    let scenario = parse_json(&text.map_err(|message| Problems::one("", message))?)?;
    let job = Job::new(scenario, &|path| read_text_file(&folder.join(path)))?;
    rayon::ThreadPoolBuilder::new()
        .num_threads(arguments.workers.map_or(0, usize::from))
        .build_global()
        .map_err(|error| Problems::one("--workers", format!("The threads could not be started: {error}.")))?;
    let report = run_with_progress(&job)?;
    Ok(if arguments.json {
        format!("{}\n", serde_json::to_string_pretty(&report).expect("a report is JSON"))
    } else {
        summarise(&report)
    })
}
