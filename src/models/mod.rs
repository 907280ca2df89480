//! The models, and the trait that each implements.

pub mod chip;
mod die;
mod entry;
pub mod management;
pub mod markov;
mod mission;
pub mod multicore;
pub mod noc;
pub mod qualification;
pub mod redundancy;

pub(crate) use entry::ExtraAnalysis;
pub use entry::ModelEntry;
pub use mission::{MissionFindings, ModeFindings};

use crate::fields::{Notice, Problems, messages};
use crate::lifetime::{Answer, BlockToCool, Lifetime, Question, Solver};
use crate::numeric::Progress;
use crate::sampling::tail::TiltedSimulation;
use crate::sampling::{Goal, Samples, Simulation, Stage};
use entry::ReadModel;
use serde::Serialize;

/// Every model, in the order in which the page offers them.
pub const MODELS: &[ModelEntry] = &[
    redundancy::ENTRY,
    multicore::ENTRY,
    chip::ENTRY,
    qualification::ENTRY,
    management::ENTRY,
    noc::ENTRY,
    markov::ENTRY,
];

/// Model-specific results, in addition to the lifetime.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "model", rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub enum Findings {
    /// Of the `redundancy` model.
    Redundancy(redundancy::RedundancyFindings),
    /// Of the `multicore` model.
    Multicore(multicore::MulticoreFindings),
    /// Of the `chip` model.
    Chip(Box<chip::ChipFindings>),
    /// Of the `management` model.
    Management(management::ManagementFindings),
    /// Of the `noc` model.
    Noc(Box<noc::NocFindings>),
    /// Of the `markov` model.
    Markov(markov::MarkovFindings),
    /// Of the `qualification` model.
    Qualification(Box<qualification::QualificationFindings>),
}

/// The key of the main simulation, which samples the chip's lifetime.
pub const MAIN: u32 = 0;

/// A validated scenario. Anything costly is computed on first use and cached, because a worker that only runs
/// batches needs none of the exact solutions.
pub trait Model: Send + Sync {
    /// The unit of every time in its report, as in "years".
    fn time_unit(&self) -> &str;

    /// Computes the exact results, and returns the key and goal of each simulation needed for the rest.
    fn plan(&self, solver: &Solver, seed: u64, progress: Progress) -> Result<Vec<(u32, Goal)>, Problems>;

    /// The simulation that `plan` named by `key`.
    fn simulation(&self, key: u32) -> Box<dyn Simulation + '_>;

    /// The same for independent trials, if those are drawn faster in another way.
    fn plain_simulation(&self, key: u32) -> Box<dyn Simulation + '_> {
        self.simulation(key)
    }

    /// A quick approximate result to show while `plan` runs, if that is slow.
    fn preview(&self, _solver: &Solver) -> Option<Outcome> {
        None
    }

    /// The next stage of work, once these `samples` are finished. `None` when the result is complete.
    fn follow_up(&self, _solver: &Solver, _samples: &Samples, _progress: Progress) -> Option<Stage> {
        None
    }

    /// The simulation of a `design` that `follow_up` named.
    fn candidate(&self, _design: &[u32]) -> Box<dyn Simulation + '_> {
        self.simulation(MAIN)
    }

    /// The chip, or a `design` that `follow_up` named, for sampling its early failures. `None` if those are exact.
    #[doc(hidden)]
    fn tilted_lives(
        &self,
        _solver: &Solver,
        _design: Option<&[u32]>,
    ) -> Option<Box<dyn TiltedSimulation + '_>> {
        None
    }

    /// Returns the results, or `None` while there are too few samples.
    fn outcome(&self, solver: &Solver, samples: &Samples) -> Option<Outcome>;

    /// For a model with blocks: those whose cooling is expected to extend the lifetime most.
    #[doc(hidden)]
    fn blocks_to_cool(&self) -> Result<Vec<BlockToCool>, Problems> {
        Ok(Vec::new())
    }

    /// Answers a question besides the report, if this model can.
    fn answer(&self, _question: Question, _seed: u64) -> Result<Answer, Problems> {
        Err(unsupported_question())
    }
}

/// A model's part of the report.
pub struct Outcome {
    /// The lifetime results common to all models.
    pub lifetime: Lifetime,
    /// The results specific to this model.
    pub findings: Findings,
    /// The messages of `notices`.
    pub warnings: Vec<String>,
    /// Warnings and caveats about the result.
    pub notices: Vec<Notice>,
    /// Whether the lifetime is only a lower bound.
    pub is_bound: bool,
    /// The confidence level of intervals that do not come from sampling.
    pub confidence: Option<f64>,
}

impl Outcome {
    fn new(lifetime: Lifetime, findings: Findings, notices: Vec<Notice>) -> Self {
        Self { lifetime, findings, warnings: messages(&notices), notices, is_bound: false, confidence: None }
    }
}

/// The error for an unsupported `solver.method: "exact"`. `reason` completes "… because".
fn no_exact_solution(reason: &str) -> Problems {
    Problems::one(
        "solver.method",
        format!("There is no exact mean life here, because {reason}. Choose \"auto\" to sample it."),
    )
}

fn unsupported_question() -> Problems {
    Problems::one("model", "This is not on offer for this kind of scenario.")
}
