//! The command line.

mod caliper;
mod export;
mod input;
mod inspect;
mod output;
mod progress;
mod run;
mod sensitivity;
mod summary;
mod sweep;
mod workers;

use clap::{Parser, Subcommand};
use corelife::fields::Problems;
use corelife::lifetime::{Answer, Question};
use input::Source;
use output::{Output, finish};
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
    /// Evaluate a scenario, or a chip's floorplan and power or temperature files
    Run(run::Arguments),
    /// Evaluate a scenario over several values of one or two fields
    Sweep(sweep::Arguments),
    /// Rank a scenario's inputs, and a chip's blocks, by the effect of a realistic change on the lifetime
    Sensitivity(sensitivity::Arguments),
    /// Print a chip as a HotSpot floorplan or power trace
    Export(export::Arguments),
    /// Show how a file is interpreted
    Inspect(inspect::Arguments),
    /// Evaluate an ageing table, with CALIPER's flags and output
    Caliper(caliper::Arguments),
    /// Print a small multicore mesh as a CALIPER ageing table
    Table(Source),
}

fn aging_table(source: &Source) -> Result<String, Problems> {
    let job = source.job()?;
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
        Command::Sensitivity(arguments) => sensitivity::run(&arguments).map(Output::from),
        Command::Export(arguments) => export::run(&arguments).map(Output::from),
        Command::Inspect(arguments) => inspect::run(&arguments).map(Output::from),
        Command::Caliper(arguments) => caliper::run(&arguments).map(Output::from),
        Command::Table(source) => aging_table(&source).map(Output::from),
    })
}
