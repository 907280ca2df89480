//! What a command prints, and the status with which it ends.

use corelife::fields::Problems;
use std::io::{ErrorKind, Write};
use std::process::ExitCode;

#[derive(Clone, Copy)]
pub enum Status {
    Success = 0,
    CouldNotWrite = 1,
    BadInput = 2,
    /// Only under `--strict`.
    Notices = 3,
    /// As a shell reports a program that Ctrl+C ended.
    Interrupted = 130,
}

pub struct Output {
    pub text: String,
    pub status: Status,
}

impl From<String> for Output {
    fn from(text: String) -> Self {
        Self { text, status: Status::Success }
    }
}

pub fn finish(result: Result<Output, Problems>) -> ExitCode {
    let status = match result {
        Ok(Output { text, status }) => match std::io::stdout().write_all(text.as_bytes()) {
            // A reader that has seen enough, such as `head`, is no failure.
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                eprintln!("error: The output could not be written: {error}.");
                Status::CouldNotWrite
            }
            _ => status,
        },
        Err(problems) => {
            problems.to_string().lines().for_each(|line| eprintln!("error: {line}"));
            Status::BadInput
        }
    };
    ExitCode::from(status as u8)
}
