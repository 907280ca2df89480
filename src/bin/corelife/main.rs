//! The command line.

mod caliper;
mod input;
mod inspect;
mod output;
mod progress;
mod run;
mod summary;
mod sweep;

use clap::{Parser, Subcommand};
use corelife::fields::Problems;
use corelife::lifetime::{Answer, Question};
use output::{Output, finish};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// How long a multicore chip will live, and what would make it live longer.
#[derive(Parser)]
#[command(name = "corelife", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Evaluate a scenario
    Run(run::Arguments),
    /// Evaluate a scenario over several values of one or two fields
    Sweep(sweep::Arguments),
    /// Show what is understood of a file
    Inspect(inspect::Arguments),
    /// Evaluate an ageing table, with CALIPER's flags and output
    Caliper(caliper::Arguments),
    /// Print a small multicore mesh as a CALIPER ageing table
    Table {
        /// The scenario's JSON file, or - for standard input
        file: PathBuf,
    },
}

fn aging_table(file: &Path) -> Result<String, Problems> {
    let job = input::read_job(file)?;
    match (job.answer(Question::AgingTable {})?, job.answer(Question::AgingTableNotices {})?) {
        (Answer::Text(table), Answer::Notices(notices)) => {
            notices.iter().for_each(|notice| eprintln!("warning: {}", notice.message));
            Ok(table)
        }
        other => unreachable!("a table is text with notices, not {other:?}"),
    }
}

fn main() -> ExitCode {
    finish(match Arguments::parse().command {
        Command::Run(arguments) => run::run(&arguments),
        Command::Sweep(arguments) => sweep::run(&arguments),
        Command::Inspect(arguments) => inspect::run(&arguments).map(Output::from),
        Command::Caliper(arguments) => caliper::run(&arguments).map(Output::from),
        Command::Table { file } => aging_table(&file).map(Output::from),
    })
}
