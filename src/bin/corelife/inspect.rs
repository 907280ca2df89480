//! `corelife inspect`

use crate::input::read_input;
use corelife::fields::{Problems, quote_list};
use corelife::formats::inspect::{describe, inspect};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// A floorplan, trace, steady-state file, HotSpot configuration, McPAT report, ageing table, mission, list of tests
    /// or scenario; or - for standard input
    file: PathBuf,
    /// Print the full result as JSON, including the values
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Result<String, Problems> {
    let inspection = inspect(&read_input(&arguments.file)?).map_err(|message| Problems::one("", message))?;
    if arguments.json {
        return Ok(serde_json::to_string(&inspection).expect("an inspection is JSON") + "\n");
    }
    let mut text =
        format!("This is {}.\n", describe(inspection.kind, inspection.names.len(), inspection.samples));
    if !inspection.names.is_empty() {
        text += &format!("Names: {}.\n", quote_list(inspection.names.iter().map(String::as_str)));
    }
    text.extend(inspection.warnings.iter().map(|warning| format!("Warning: {warning}\n")));
    Ok(text)
}
