//! Runs a job natively, on a thread pool.

use crate::fields::{Problems, parse_json};
use crate::sampling::Tracker;
use crate::scenario::{Job, Report, draw_seed, no_files};
use std::sync::{Mutex, PoisonError};

/// Evaluates a scenario given as JSON, and returns its report.
pub fn evaluate(scenario: &str) -> Result<Report, Problems> {
    run(&Job::new(parse_json(scenario)?, &no_files)?, &|_| {})
}

/// Runs `job` on every thread of the current rayon pool, and calls `on_progress` with the fraction completed.
pub fn run(job: &Job, on_progress: &(dyn Fn(f64) + Sync)) -> Result<Report, Problems> {
    run_until(job, on_progress, &|| false)
}

/// Like [`run`], but once `should_stop` returns true, returns a partial report as soon as one is available.
pub fn run_until(
    job: &Job,
    on_progress: &(dyn Fn(f64) + Sync),
    should_stop: &(dyn Fn() -> bool + Sync),
) -> Result<Report, Problems> {
    let mut tracker = Tracker::new(job.plan(draw_seed()?, on_progress)?);
    loop {
        run_batches(job, &mut tracker, on_progress, should_stop);
        if tracker.is_finished() {
            let samples = tracker.samples();
            let Some(stage) = job.follow_up(&samples, on_progress) else {
                return Ok(job
                    .report(&samples)
                    .expect("a finished run has every sample that its plan named"));
            };
            tracker.start_stage(stage);
            on_progress(tracker.progress());
        }
        if should_stop()
            && let Some(report) = job.partial_report(&tracker.interim())
        {
            return Ok(report);
        }
    }
}

/// Runs batches until the stage is finished or `should_stop` returns true. Runs at least one batch if any remain.
fn run_batches(
    job: &Job,
    tracker: &mut Tracker,
    on_progress: &(dyn Fn(f64) + Sync),
    should_stop: &(dyn Fn() -> bool + Sync),
) {
    let tracker = Mutex::new(tracker);
    let lock = || tracker.lock().unwrap_or_else(PoisonError::into_inner);
    let next_batch = || lock().next_batch();
    let work = || {
        while let Some(batch) = next_batch() {
            let tally = job.run(&batch);
            let mut tracker = lock();
            tracker.accept(&batch, tally);
            on_progress(tracker.progress());
            if should_stop() {
                return;
            }
        }
    };
    rayon::scope(|scope| (0..rayon::current_num_threads()).for_each(|_| scope.spawn(|_| work())));
}
