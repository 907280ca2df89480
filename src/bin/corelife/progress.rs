//! Progress reporting, and early stopping on Ctrl+C or a time limit.

use crate::output::Status;
use corelife::fields::Problems;
use corelife::scenario::{Job, Report, TimeLeft};
use indicatif::{HumanDuration, ProgressBar, ProgressStyle};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

const BAR_STEPS: f64 = 1000.0;
/// An estimated time left above this is also printed as a message.
const LONG_RUN_THRESHOLD: Duration = Duration::from_secs(20);

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// Makes Ctrl+C stop a run with its partial results, and a second Ctrl+C exit. Returns false if that is not possible.
pub fn catch_interrupts() -> bool {
    let on_interrupt = || {
        if INTERRUPTED.swap(true, Ordering::Relaxed) {
            std::process::exit(Status::Interrupted as i32);
        }
        eprintln!("\nStopping as soon as there is an answer. Ctrl+C again ends at once.");
    };
    ctrlc::set_handler(on_interrupt).is_ok()
}

pub fn progress_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("Working {wide_bar} {percent:>3}%  {elapsed} {msg}");
    ProgressBar::new(BAR_STEPS as u64).with_style(style.expect("the template is valid"))
}

pub fn set_fraction(bar: &ProgressBar, fraction: f64) {
    bar.set_position((fraction * BAR_STEPS) as u64);
}

/// Runs `job` with a progress bar, shown only if standard error is a terminal. A long run also prints its estimated
/// time left once, followed by `advice`.
pub fn run_with_progress(job: &Job, time_limit: Option<Duration>, advice: &str) -> Result<Report, Problems> {
    let (bar, started) = (progress_bar(), Instant::now());
    let (time_left, is_announced) = (Mutex::new(TimeLeft::default()), AtomicBool::new(time_limit.is_some()));
    let on_progress = |done: f64| {
        set_fraction(&bar, done);
        let Ok(mut time_left) = time_left.lock() else { return };
        let seconds = time_left.estimate(started.elapsed().as_secs_f64(), done);
        let Some(remaining) = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()) else {
            return;
        };
        bar.set_message(format!("(about {} left)", HumanDuration(remaining)));
        if remaining > LONG_RUN_THRESHOLD && !is_announced.swap(true, Ordering::Relaxed) {
            bar.suspend(|| eprintln!("This will take about {} more.{advice}", HumanDuration(remaining)));
        }
    };
    let should_stop = || is_interrupted() || time_limit.is_some_and(|limit| started.elapsed() >= limit);
    let report = corelife::native::run_until(job, &on_progress, &should_stop);
    bar.finish_and_clear();
    report
}
