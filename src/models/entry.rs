//! Model registration, and the construction of a model from its scenario.

use super::{Model, Outcome};
use crate::fields::{
    Audit, Checked, CheckedObject, Diagnostics, Field, Fields, FileReader, FromChecked, Notice, Parameter,
    Problems, Refused, messages,
};
use crate::lifetime::{Answer, Question, SensitivityParameters, Solver};
use crate::numeric::Progress;
use crate::sampling::tail::TiltedSimulation;
use crate::sampling::{Goal, Samples, Simulation, Stage};

type BuildFn = fn(&mut CheckedObject, Option<FileReader>, &mut Problems) -> Option<Box<dyn Model>>;

/// One model in [`MODELS`](super::MODELS).
pub struct ModelEntry {
    /// The scenario's `model`.
    pub name: &'static str,
    /// Its own fields, in one or more parts.
    pub fields: &'static [&'static [Field]],
    /// Runs the cross-field checks and builds the model. Returns `None` only if a problem was recorded.
    pub read: fn(&Checked, &mut Problems) -> Option<Box<dyn Model>>,
    /// The same, without copying the scenario's files, and with a way to open those that they name.
    pub(crate) build: BuildFn,
    pub(crate) extra_analyses: &'static [ExtraAnalysis],
}

/// The path of a field that requests an analysis with no effect on the chip's lifetime. A sweep skips that analysis.
pub(crate) enum ExtraAnalysis {
    Flag(&'static str),
    /// Kept if the scenario lacks the second field, whose default it determines.
    Object(&'static str, Option<&'static str>),
}

pub(crate) trait ReadModel: Model + Sized + 'static {
    type Scenario: Fields;

    const EXTRA_ANALYSES: &[ExtraAnalysis] = &[];

    /// Runs the cross-field checks. The model is used only if no problem was recorded.
    fn read(scenario: &Self::Scenario, diagnostics: &mut Diagnostics) -> Result<Self, Refused>;
}

impl ModelEntry {
    pub(crate) const fn of<M: ReadModel>(name: &'static str) -> Self {
        Self {
            name,
            fields: &[M::Scenario::FIELDS],
            read: |scenario, problems| {
                build_model::<M>(&mut CheckedObject::new(scenario.clone(), "").ok()?, None, problems)
            },
            build: build_model::<M>,
            extra_analyses: M::EXTRA_ANALYSES,
        }
    }
}

fn build_model<M: ReadModel>(
    object: &mut CheckedObject,
    files: Option<FileReader>,
    problems: &mut Problems,
) -> Option<Box<dyn Model>> {
    let scenario = M::Scenario::take_from(object);
    let mut diagnostics = Diagnostics { problems: std::mem::take(problems), notices: Vec::new(), files };
    let model = M::read(&scenario, &mut diagnostics);
    let mut audit = Audit { notices: diagnostics.notices, parameters: Vec::new() };
    scenario.audit(&mut audit);
    *problems = diagnostics.problems;
    Some(Box::new(AuditedModel {
        model: Box::new(model.ok()?),
        notices: audit.notices,
        parameters: audit.parameters,
    }))
}

/// A model with the parameters and notices found while reading its scenario. These notices precede the solver's.
struct AuditedModel {
    model: Box<dyn Model>,
    parameters: Vec<Parameter>,
    notices: Vec<Notice>,
}

impl AuditedModel {
    fn with_notices(&self, outcome: Outcome) -> Outcome {
        let notices = [&self.notices[..], &outcome.notices].concat();
        Outcome { warnings: messages(&notices), notices, ..outcome }
    }
}

impl Model for AuditedModel {
    fn time_unit(&self) -> &str {
        self.model.time_unit()
    }

    fn plan(&self, solver: &Solver, seed: u64, progress: Progress) -> Result<Vec<(u32, Goal)>, Problems> {
        self.model.plan(solver, seed, progress).map_err(|problems| problems.with_likely_causes(&self.notices))
    }

    fn simulation(&self, key: u32) -> Box<dyn Simulation + '_> {
        self.model.simulation(key)
    }

    fn plain_simulation(&self, key: u32) -> Box<dyn Simulation + '_> {
        self.model.plain_simulation(key)
    }

    fn preview(&self, solver: &Solver) -> Option<Outcome> {
        self.model.preview(solver).map(|outcome| self.with_notices(outcome))
    }

    fn follow_up(&self, solver: &Solver, samples: &Samples, progress: Progress) -> Option<Stage> {
        self.model.follow_up(solver, samples, progress)
    }

    fn candidate(&self, design: &[u32]) -> Box<dyn Simulation + '_> {
        self.model.candidate(design)
    }

    fn tilted_lives(
        &self,
        solver: &Solver,
        design: Option<&[u32]>,
    ) -> Option<Box<dyn TiltedSimulation + '_>> {
        self.model.tilted_lives(solver, design)
    }

    fn outcome(&self, solver: &Solver, samples: &Samples) -> Option<Outcome> {
        self.model.outcome(solver, samples).map(|outcome| self.with_notices(outcome))
    }

    fn answer(&self, question: Question, seed: u64) -> Result<Answer, Problems> {
        if let Question::Levers {} = question {
            return Ok(Answer::Levers(SensitivityParameters::new(
                &self.parameters,
                self.model.blocks_to_cool()?,
            )));
        }
        Ok(self.model.answer(question, seed)?.prepend_notices(&self.notices))
    }
}
