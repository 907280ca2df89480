//! The states that a model passes through, and the optional abilities of each.
//!
//! ```text
//! ValidatedModel ── prepare ──▶ PreparedModel ── start ──▶ Run ── step, until Done ──▶ Outcome
//!                               (every worker)             (the lead worker)
//! ```
//!
//! Only `prepare` and `start` can refuse a scenario, and only a [`Run`] changes.

use super::outcome::Outcome;
use crate::fields::Problems;
use crate::lifetime::{Answer, BlockToCool, Question, Solver};
use crate::numeric::Progress;
use crate::sampling::tail::FailureProcess;
use crate::sampling::{Goal, Samples, Simulation, Stage};
use std::sync::Arc;

/// A scenario that has been read and validated. Nothing costly has been computed.
pub(crate) trait ValidatedModel: Send + Sync {
    /// The unit of every time in the report, such as "years".
    fn time_unit(&self) -> &str;

    /// Computes what the simulations depend on. Every worker does this, so exact solutions belong in `start`.
    fn prepare(self: Arc<Self>, progress: Progress) -> Result<Arc<dyn PreparedModel>, Problems>;

    /// Returns an approximate outcome to show meanwhile, if preparing is slow.
    fn preview(&self, _solver: &Solver) -> Option<Outcome> {
        None
    }

    /// Answers a request for an exported file or a temperature field.
    fn export(&self, _question: Question) -> Result<Answer, Problems> {
        Err(unsupported_question())
    }

    fn cooling_advice(&self) -> Option<&dyn CoolingAdvice> {
        None
    }
}

/// A model that can run batches of trials.
pub(crate) trait PreparedModel: Send + Sync {
    /// Solves the exact parts. `progress` continues from where `prepare` left it.
    fn start(
        self: Arc<Self>,
        solver: &Solver,
        seed: u64,
        progress: Progress,
    ) -> Result<Box<dyn Run>, Problems>;

    /// Returns the simulation that [`Run::goals`] names by `key`. `is_plain` is set for independent trials, which a
    /// model may draw faster in another way.
    fn simulation(&self, key: u32, is_plain: bool) -> Box<dyn Simulation + '_>;

    /// Answers a request for one chip's sample path, or for a scene from it.
    fn play_back(&self, _question: Question, _seed: u64) -> Result<Answer, Problems> {
        Err(unsupported_question())
    }

    fn rare_events(&self) -> Option<&dyn RareEventSampling> {
        None
    }

    fn candidate_designs(&self) -> Option<&dyn CandidateDesigns> {
        None
    }
}

/// One evaluation in progress.
pub(crate) trait Run: Send {
    /// Returns the simulations to run first, sorted by key.
    fn goals(&self, solver: &Solver) -> Vec<(u32, Goal)>;

    /// Takes the next step, once all `samples` so far are finished.
    fn step(&mut self, _solver: &Solver, _samples: &Samples, _progress: Progress) -> Step {
        Step::Done
    }

    /// Returns `None` while the samples are too few for an estimate.
    fn outcome(&self, solver: &Solver, samples: &Samples) -> Option<Outcome>;
}

/// What the host must do after a step.
pub(crate) enum Step {
    /// Run these simulations on any workers.
    Sample(Stage),
    /// Show an interim report, and take another step. The work so far has covered this range of the progress.
    Report([f64; 2]),
    /// Write the final report.
    Done,
}

/// Importance sampling of early failures.
pub(crate) trait RareEventSampling {
    /// Returns `None` if the early failures are exact under these settings.
    fn importance_model(&self, solver: &Solver) -> Option<Box<dyn FailureProcess + '_>>;
}

/// The simulations of a design search. Each `design` is an encoding that the model chose in a [`Step::Sample`].
pub(crate) trait CandidateDesigns {
    fn candidate(&self, design: &[u32]) -> Box<dyn Simulation + '_>;

    fn candidate_importance_model(&self, design: &[u32]) -> Box<dyn FailureProcess + '_>;
}

/// The blocks that a sensitivity analysis should try to cool.
pub(crate) trait CoolingAdvice {
    fn blocks_to_cool(&self) -> Result<Vec<BlockToCool>, Problems>;
}

/// The key of the main simulation, which samples the chip's lifetime.
pub const MAIN: u32 = 0;

/// The error for an unsupported `solver.method: "exact"`. `reason` completes "… because".
pub(super) fn no_exact_solution(reason: &str) -> Problems {
    Problems::one(
        "solver.method",
        format!("There is no exact mean life here, because {reason}. Choose \"auto\" to sample it."),
    )
}

pub(crate) fn unsupported_question() -> Problems {
    Problems::one("model", "This is not on offer for this kind of scenario.")
}

impl Step {
    /// Returns the step in the form that a [`crate::sampling::Tracker`] takes, or `None` for [`Step::Done`].
    pub fn into_stage(self) -> Option<Stage> {
        match self {
            Self::Sample(stage) => Some(stage),
            Self::Report(span) => Some(Stage { plans: Vec::new(), span }),
            Self::Done => None,
        }
    }
}
