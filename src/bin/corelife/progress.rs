//! Progress reporting, and early stopping on Ctrl+C or a time limit.

use crate::output::Status;
use corelife::fields::Problems;
use corelife::scenario::{Job, Report};
use indicatif::{HumanDuration, ProgressBar, ProgressStyle};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

const BAR_STEPS: f64 = 1000.0;
/// The time to observe before estimating the time left. An estimate above `LONG_RUN_THRESHOLD` is also printed as a message.
const MIN_OBSERVATION_TIME: Duration = Duration::from_secs(3);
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

/// Estimates the time left from the rate of progress. It restarts when progress drops back at a new phase of work.
struct EtaEstimator {
    start_time: Instant,
    start_progress: f64,
    last_progress: f64,
    is_announced: bool,
}

impl EtaEstimator {
    fn time_left(&mut self, done: f64) -> Option<Duration> {
        if done < self.last_progress - 0.5 {
            (self.start_time, self.start_progress) = (Instant::now(), done);
        }
        self.last_progress = done;
        let elapsed = Some(self.start_time.elapsed()).filter(|elapsed| *elapsed > MIN_OBSERVATION_TIME)?;
        Duration::try_from_secs_f64(elapsed.as_secs_f64() * (1.0 - done) / (done - self.start_progress)).ok()
    }
}

/// Runs `job` with a progress bar, shown only if standard error is a terminal. A long run also prints its estimated
/// time left once, followed by `advice`.
pub fn run_with_progress(job: &Job, time_limit: Option<Duration>, advice: &str) -> Result<Report, Problems> {
    let style = ProgressStyle::with_template("Working {wide_bar} {percent:>3}%  {elapsed} {msg}")
        .expect("the template is valid");
    let (bar, started) = (ProgressBar::new(BAR_STEPS as u64).with_style(style), Instant::now());
    let estimator = Mutex::new(EtaEstimator {
        start_time: started,
        start_progress: 0.0,
        last_progress: 0.0,
        is_announced: time_limit.is_some(),
    });
    let on_progress = |done: f64| {
        bar.set_position((done * BAR_STEPS) as u64);
        let Ok(mut estimator) = estimator.lock() else { return };
        let Some(remaining) = estimator.time_left(done) else { return };
        bar.set_message(format!("(about {} left)", HumanDuration(remaining)));
        if remaining > LONG_RUN_THRESHOLD && !std::mem::replace(&mut estimator.is_announced, true) {
            bar.suspend(|| eprintln!("This will take about {} more.{advice}", HumanDuration(remaining)));
        }
    };
    let should_stop = || is_interrupted() || time_limit.is_some_and(|limit| started.elapsed() >= limit);
    let report = corelife::native::run_until(job, &on_progress, &should_stop);
    bar.finish_and_clear();
    report
}
