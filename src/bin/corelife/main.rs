//! The command line.

mod progress;
mod run;
mod summary;

use clap::{Parser, Subcommand};
use corelife::fields::Problems;
use std::io::{ErrorKind, Write};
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
}

const BAD_INPUT: u8 = 2;

fn main() -> ExitCode {
    let output: Result<String, Problems> = match Arguments::parse().command {
        Command::Run(arguments) => run::run(&arguments),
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
