//! Takes a model through its life cycle on demand, and adds what was learnt from reading its scenario.

use super::life_cycle::{PreparedModel, Run, Step, ValidatedModel};
use super::outcome::Outcome;
use crate::fields::{Audit, Problems, messages};
use crate::lifetime::{Answer, BlockToCool, Question, SensitivityParameters, Solver};
use crate::numeric::Progress;
use crate::sampling::tail::FailureProcess;
use crate::sampling::{Goal, Samples};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// The only holder of a model's state. It is shared between threads, so the run is behind a lock.
pub(crate) struct Driver {
    model: Arc<dyn ValidatedModel>,
    pub audit: Audit,
    prepared: OnceLock<Result<Arc<dyn PreparedModel>, Problems>>,
    started: Mutex<Option<StartedRun>>,
}

struct StartedRun {
    run: Box<dyn Run>,
    seed: u64,
}

impl Driver {
    pub fn new(model: Arc<dyn ValidatedModel>, audit: Audit) -> Self {
        Self { model, audit, prepared: OnceLock::new(), started: Mutex::new(None) }
    }

    pub fn time_unit(&self) -> &str {
        self.model.time_unit()
    }

    fn prepare(&self, progress: Progress) -> Result<&Arc<dyn PreparedModel>, Problems> {
        self.prepared.get_or_init(|| self.model.clone().prepare(progress)).as_ref().map_err(Clone::clone)
    }

    /// Returns the prepared model, for batches of a plan that has been made on this or another worker.
    pub fn prepared(&self) -> &dyn PreparedModel {
        self.prepare(&|_| {}).expect("the plan has shown that the model can be prepared").as_ref()
    }

    /// Returns the importance model of a search's `design`, or else of the scenario's own chip.
    pub fn importance_model(
        &self,
        solver: &Solver,
        design: Option<&[u32]>,
    ) -> Option<Box<dyn FailureProcess + '_>> {
        match design {
            Some(design) => Some(self.prepared().candidate_designs()?.candidate_importance_model(design)),
            None => self.prepared().rare_events()?.importance_model(solver),
        }
    }

    /// Calls `action` on the run, which is started first unless there is one with this `seed`. `None` matches any.
    fn with_run<T>(
        &self,
        (solver, seed): (&Solver, Option<u64>),
        progress: Progress,
        action: impl FnOnce(&mut dyn Run) -> T,
    ) -> Result<T, Problems> {
        let mut slot = self.started.lock().unwrap_or_else(PoisonError::into_inner);
        let started = match slot.take().filter(|started| seed.is_none_or(|seed| seed == started.seed)) {
            Some(started) => started,
            None => {
                let seed = seed.or(solver.seed).unwrap_or_default();
                let run = self.prepare(progress)?.clone().start(solver, seed, progress)?;
                StartedRun { run, seed }
            }
        };
        Ok(action(slot.insert(started).run.as_mut()))
    }

    /// Starts a run, and returns the simulations that it needs first.
    pub fn start(
        &self,
        solver: &Solver,
        seed: u64,
        progress: Progress,
    ) -> Result<Vec<(u32, Goal)>, Problems> {
        self.with_run((solver, Some(seed)), progress, |run| run.goals(solver))
            .map_err(|problems| problems.with_likely_causes(&self.audit.notices))
    }

    /// Takes the next step of the run that `samples` belong to.
    pub fn step(&self, solver: &Solver, samples: &Samples, progress: Progress) -> Result<Step, Problems> {
        self.with_run((solver, samples.seed()), progress, |run| run.step(solver, samples, progress))
    }

    pub fn outcome(&self, solver: &Solver, samples: &Samples) -> Result<Option<Outcome>, Problems> {
        let outcome = self.with_run((solver, samples.seed()), &|_| {}, |run| run.outcome(solver, samples))?;
        Ok(outcome.map(|outcome| self.with_notices(outcome)))
    }

    pub fn preview(&self, solver: &Solver) -> Option<Outcome> {
        self.model.preview(solver).map(|outcome| self.with_notices(outcome))
    }

    fn with_notices(&self, outcome: Outcome) -> Outcome {
        let notices = [&self.audit.notices[..], &outcome.notices].concat();
        Outcome { warnings: messages(&notices), notices, ..outcome }
    }

    pub fn blocks_to_cool(&self) -> Result<Vec<BlockToCool>, Problems> {
        self.model.cooling_advice().map_or(Ok(Vec::new()), |advice| advice.blocks_to_cool())
    }

    pub fn answer(&self, question: Question, seed: u64) -> Result<Answer, Problems> {
        match question {
            Question::Levers {} => {
                Ok(Answer::Levers(SensitivityParameters::new(&self.audit.parameters, self.blocks_to_cool()?)))
            }
            Question::Story { .. } | Question::Scene { .. } => {
                self.prepare(&|_| {})?.play_back(question, seed)
            }
            _ => Ok(self.model.export(question)?.prepend_notices(&self.audit.notices)),
        }
    }
}
