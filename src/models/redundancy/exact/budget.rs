//! The work budget of the exact solver.

use crate::lifetime::Method;
use crate::numeric::Progress;

/// Completes "There is no exact answer, because …".
pub const OVER_BUDGET: &str =
    "so many spares, or so extreme a life law, would take too long to integrate to 1e-5";
const PROGRESS_INTERVAL: f64 = 5e7;

/// A limit on work, in approximate nanoseconds. Work is counted, not timed, so that the choice between the exact
/// solver and sampling is the same on every machine.
pub struct Budget<'a> {
    total: f64,
    remaining: f64,
    /// The value of `remaining` when progress was last reported.
    reported: f64,
    progress: Progress<'a>,
}

impl<'a> Budget<'a> {
    /// Creates a shared budget for this number of `solutions`.
    pub fn new(method: Option<Method>, solutions: f64, progress: Progress<'a>) -> Self {
        let per_solution = match method {
            Some(Method::MonteCarlo) => -1.0,
            None => 3e8,
            Some(Method::Exact) => 8e9,
        };
        let total = per_solution * solutions;
        Self { total, remaining: total, reported: total, progress }
    }

    /// Checks that `work` fits in the remaining budget, without spending it.
    pub(super) fn ensure_available(&self, work: f64) -> Result<(), &'static str> {
        if work <= self.remaining { Ok(()) } else { Err(OVER_BUDGET) }
    }

    pub(super) fn spend(&mut self, work: f64) -> Result<(), &'static str> {
        self.ensure_available(work)?;
        self.remaining -= work;
        if self.reported - self.remaining > PROGRESS_INTERVAL {
            self.reported = self.remaining;
            (self.progress)(1.0 - self.remaining / self.total);
        }
        Ok(())
    }
}
