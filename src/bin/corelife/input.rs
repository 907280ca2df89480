//! A file or standard input, as the commands take it.

use corelife::fields::{Problems, parse_json};
use corelife::formats::text::{read_text, read_text_file};
use corelife::scenario::Job;
use std::path::Path;

/// `-` is standard input.
pub fn read_input(file: &Path) -> Result<String, Problems> {
    let text = if file == Path::new("-") { read_text(std::io::stdin()) } else { read_text_file(file) };
    text.map_err(|message| Problems::one("", message))
}

/// Paths in the scenario are relative to its own folder, which for standard input is the working folder.
pub fn read_job(file: &Path) -> Result<Job, Problems> {
    let folder = file.parent().unwrap_or(Path::new(""));
    Job::new(parse_json(&read_input(file)?)?, &|path| read_text_file(&folder.join(path)))
}
