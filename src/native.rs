//! Runs a job on this machine's cores.

use crate::fields::{Problems, parse_json};
use crate::sampling::Tracker;
use crate::scenario::{Job, Report, draw_seed, no_files};
use std::sync::{Mutex, PoisonError};

/// The report of a scenario, given as JSON.
pub fn evaluate(scenario: &str) -> Result<Report, Problems> {
    run(&Job::new(parse_json(scenario)?, &no_files)?, &|_| {})
}

/// Runs `job` on every thread of the current rayon pool, and tells `on_progress` the share done.
pub fn run(job: &Job, on_progress: &(dyn Fn(f64) + Sync)) -> Result<Report, Problems> {
    let tracker = Mutex::new(Tracker::new(job.plan(draw_seed()?, on_progress)?));
    let lock = || tracker.lock().unwrap_or_else(PoisonError::into_inner);
    let next_ticket = || lock().next_ticket();
    rayon::scope(|scope| {
        for _ in 0..rayon::current_num_threads() {
            scope.spawn(|_| {
                while let Some(ticket) = next_ticket() {
                    let tally = job.run(&ticket);
                    let mut tracker = lock();
                    tracker.accept(&ticket, tally);
                    on_progress(tracker.progress());
                }
            });
        }
    });
    let samples = lock().samples();
    Ok(job.report(&samples).expect("a finished run has every sample that its plan named"))
}
