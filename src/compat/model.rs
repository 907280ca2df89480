//! The single trait that a model was, implemented on top of its life cycle.

use crate::fields::Problems;
use crate::lifetime::{Answer, BlockToCool, Question, Solver};
use crate::models::{Driver, MAIN, Outcome, unsupported_question};
use crate::numeric::Progress;
use crate::sampling::tail::FailureProcess;
use crate::sampling::{Goal, Samples, Simulation, Stage};

/// A validated scenario. Anything costly is computed on first use and cached, because a worker that only runs
/// batches needs none of the exact solutions.
#[deprecated = "use `Job`"]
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
    ) -> Option<Box<dyn FailureProcess + '_>> {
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

impl Model for Driver {
    fn time_unit(&self) -> &str {
        Driver::time_unit(self)
    }

    fn plan(&self, solver: &Solver, seed: u64, progress: Progress) -> Result<Vec<(u32, Goal)>, Problems> {
        self.start(solver, seed, progress)
    }

    fn simulation(&self, key: u32) -> Box<dyn Simulation + '_> {
        self.prepared().simulation(key, false)
    }

    fn plain_simulation(&self, key: u32) -> Box<dyn Simulation + '_> {
        self.prepared().simulation(key, true)
    }

    fn preview(&self, solver: &Solver) -> Option<Outcome> {
        Driver::preview(self, solver)
    }

    fn follow_up(&self, solver: &Solver, samples: &Samples, progress: Progress) -> Option<Stage> {
        self.step(solver, samples, progress).ok()?.into_stage()
    }

    fn candidate(&self, design: &[u32]) -> Box<dyn Simulation + '_> {
        let designs = self.prepared().candidate_designs();
        designs.map_or_else(|| self.simulation(MAIN), |designs| designs.candidate(design))
    }

    fn tilted_lives(&self, solver: &Solver, design: Option<&[u32]>) -> Option<Box<dyn FailureProcess + '_>> {
        self.importance_model(solver, design)
    }

    fn outcome(&self, solver: &Solver, samples: &Samples) -> Option<Outcome> {
        Driver::outcome(self, solver, samples).ok()?
    }

    fn blocks_to_cool(&self) -> Result<Vec<BlockToCool>, Problems> {
        Driver::blocks_to_cool(self)
    }

    fn answer(&self, question: Question, seed: u64) -> Result<Answer, Problems> {
        Driver::answer(self, question, seed)
    }
}
