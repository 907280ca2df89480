//! Progress reporting, and early stopping on Ctrl+C or a time limit.

use crate::output::Status;
use corelife::fields::Problems;
use corelife::scenario::{Job, Report};
use indicatif::{HumanDuration, ProgressBar, ProgressStyle};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

const STEPS: f64 = 1000.0;
/// The time to observe before estimating the time left. An estimate above `LONG` is also printed as a message.
const WATCHED: Duration = Duration::from_secs(3);
const LONG: Duration = Duration::from_secs(20);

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

/// Estimates the time left from the rate of progress. It restarts when progress drops back at a new phase of work.
struct Forecast {
    since: Instant,
    from: f64,
    latest: f64,
    is_told: bool,
}

impl Forecast {
    fn time_left(&mut self, done: f64) -> Option<Duration> {
        if done < self.latest - 0.5 {
            (self.since, self.from) = (Instant::now(), done);
        }
        self.latest = done;
        let elapsed = Some(self.since.elapsed()).filter(|elapsed| *elapsed > WATCHED)?;
        Duration::try_from_secs_f64(elapsed.as_secs_f64() * (1.0 - done) / (done - self.from)).ok()
    }
}

/// Runs `job` with a progress bar, shown only if standard error is a terminal. A long run also prints its estimated
/// time left once, followed by `advice`.
pub fn run_with_progress(job: &Job, time_limit: Option<Duration>, advice: &str) -> Result<Report, Problems> {
    let style = ProgressStyle::with_template("Working {wide_bar} {percent:>3}%  {elapsed} {msg}")
        .expect("the template is valid");
    let (bar, started) = (ProgressBar::new(STEPS as u64).with_style(style), Instant::now());
    let forecast =
        Mutex::new(Forecast { since: started, from: 0.0, latest: 0.0, is_told: time_limit.is_some() });
    let on_progress = |done: f64| {
        bar.set_position((done * STEPS) as u64);
        let Ok(mut forecast) = forecast.lock() else { return };
        let Some(left) = forecast.time_left(done) else { return };
        bar.set_message(format!("(about {} left)", HumanDuration(left)));
        if left > LONG && !std::mem::replace(&mut forecast.is_told, true) {
            bar.suspend(|| eprintln!("This will take about {} more.{advice}", HumanDuration(left)));
        }
    };
    let is_enough = || is_interrupted() || time_limit.is_some_and(|limit| started.elapsed() >= limit);
    let report = corelife::native::run_until(job, &on_progress, &is_enough);
    bar.finish_and_clear();
    report
}
