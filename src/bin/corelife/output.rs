//! A command's output and exit status.

use corelife::fields::Problems;
use std::io::{ErrorKind, Write};
use std::ops::ControlFlow;
use std::process::ExitCode;

#[derive(Clone, Copy)]
pub enum Status {
    Success = 0,
    WriteError = 1,
    BadInput = 2,
    /// A report has notices. Used only with `--strict`.
    Notices = 3,
    /// The shell convention for a program ended by Ctrl+C: 128 + SIGINT.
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

/// Writes to standard output. If no more can be written, breaks with the exit status, which so far is `status`.
pub fn print(text: &str, status: Status) -> ControlFlow<Status> {
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Ok(()) => ControlFlow::Continue(()),
        // A broken pipe, as from `head`, is not an error.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => ControlFlow::Break(status),
        Err(error) => {
            eprintln!("error: The output could not be written: {error}.");
            ControlFlow::Break(Status::WriteError)
        }
    }
}

pub fn finish(result: Result<Output, Problems>) -> ExitCode {
    let status = match result {
        Ok(Output { text, status }) => print(&text, status).break_value().unwrap_or(status),
        Err(problems) => {
            problems.to_string().lines().for_each(|line| eprintln!("error: {line}"));
            Status::BadInput
        }
    };
    ExitCode::from(status as u8)
}
