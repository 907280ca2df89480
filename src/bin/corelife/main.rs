//! The command line.

mod caliper;
mod input;
mod inspect;
mod progress;
mod run;
mod summary;

use clap::{Parser, Subcommand};
use corelife::fields::Problems;
use corelife::lifetime::{Answer, Question};
use std::io::{ErrorKind, Write};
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

const BAD_INPUT: u8 = 2;

fn aging_table(file: &Path) -> Result<String, Problems> {
    match input::read_job(file)?.answer(Question::AgingTable {})? {
        Answer::Text(table) => Ok(table),
        other => unreachable!("a table is text, not {other:?}"),
    }
}

fn main() -> ExitCode {
    let output: Result<String, Problems> = match Arguments::parse().command {
        Command::Run(arguments) => run::run(&arguments),
        Command::Inspect(arguments) => inspect::run(&arguments),
        Command::Caliper(arguments) => caliper::run(&arguments),
        Command::Table { file } => aging_table(&file),
    };
    match output.map(|text| std::io::stdout().write_all(text.as_bytes())) {
        // A reader that has seen enough, such as `head`, is no failure.
        Ok(Err(error)) if error.kind() != ErrorKind::BrokenPipe => {
            eprintln!("error: The output could not be written: {error}.");
            ExitCode::FAILURE
        }
        Ok(_) => ExitCode::SUCCESS,
        Err(problems) => {
            problems.to_string().lines().for_each(|line| eprintln!("error: {line}"));
            ExitCode::from(BAD_INPUT)
        }
    }
}
