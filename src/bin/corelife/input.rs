//! A file or standard input, as the commands take it.

use corelife::fields::{Problems, parse_json};
use corelife::formats::text::{read_text, read_text_file};
use corelife::scenario::Job;
use serde_json::Value;
use std::path::Path;

/// `-` is standard input.
pub fn read_input(file: &Path) -> Result<String, Problems> {
    let text = if file == Path::new("-") { read_text(std::io::stdin()) } else { read_text_file(file) };
    text.map_err(|message| Problems::one("", message))
}

pub fn read_scenario(file: &Path) -> Result<Value, Problems> {
    parse_json(&read_input(file)?)
}

/// Paths in the scenario are relative to the folder of its `file`, which for standard input is the working folder.
pub fn job_of(scenario: Value, file: &Path) -> Result<Job, Problems> {
    let folder = file.parent().unwrap_or(Path::new(""));
    Job::new(scenario, &|path| read_text_file(&folder.join(path)))
}

pub fn read_job(file: &Path) -> Result<Job, Problems> {
    job_of(read_scenario(file)?, file)
}
