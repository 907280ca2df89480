//! The work budget of the exact solver.

use crate::lifetime::Method;
use crate::numeric::Progress;

/// Completes "There is no exact answer, because …".
pub const TOO_COSTLY: &str =
    "so many spares, or so extreme a life law, would take too long to integrate to 1e-5";
const WORK_BETWEEN_PROGRESS: f64 = 5e7;

/// A limit on work, in approximate nanoseconds. Work is counted, not timed, so that the choice between the exact
/// solver and sampling is the same on every machine.
pub struct Budget<'a> {
    whole: f64,
    left: f64,
    /// The value of `left` when progress was last reported.
    reported: f64,
    progress: Progress<'a>,
}

impl<'a> Budget<'a> {
    /// Creates a shared budget for this number of `solutions`.
    pub fn new(method: Option<Method>, solutions: f64, progress: Progress<'a>) -> Self {
        let each = match method {
            Some(Method::MonteCarlo) => -1.0,
            None => 3e8,
            Some(Method::Exact) => 8e9,
        };
        let whole = each * solutions;
        Self { whole, left: whole, reported: whole, progress }
    }

    /// Checks that `work` fits in the remaining budget, without spending it.
    pub(super) fn afford(&self, work: f64) -> Result<(), &'static str> {
        if work <= self.left { Ok(()) } else { Err(TOO_COSTLY) }
    }

    pub(super) fn spend(&mut self, work: f64) -> Result<(), &'static str> {
        self.afford(work)?;
        self.left -= work;
        if self.reported - self.left > WORK_BETWEEN_PROGRESS {
            self.reported = self.left;
            (self.progress)(1.0 - self.left / self.whole);
        }
        Ok(())
    }
}
