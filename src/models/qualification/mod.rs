//! Lifetime under a mission profile, estimated from accelerated life tests such as HTOL.
//!
//! Failure counts give a confidence bound. Failure times give a maximum-likelihood fit.

mod bands;
mod bound;
mod conditions;
mod distribution;
mod field_use;
mod fields;
mod findings;
mod from_counts;
mod from_times;
mod identifiability;
mod likelihood;
mod plausibility;
mod region;
mod solution;
mod stress_test;
mod study;

pub use findings::{ConditionFindings, Estimates, FailedBy, MedianAt, QualificationFindings, TestFindings};

use super::{Findings, ModelEntry, Outcome, PreparedModel, ReadModel, Run, ValidatedModel};
use crate::fields::{Diagnostics, Notice, NoticeCode, Problems, Refused};
use crate::lifetime::{DEFAULT_CONFIDENCE, Method, Solver};
use crate::numeric::Progress;
use crate::sampling::{Goal, Samples, Simulation};
use fields::QualificationScenario;
use solution::Solution;
use std::sync::Arc;
use study::Study;

/// The `qualification` model.
pub const ENTRY: ModelEntry = ModelEntry::of::<Qualification>("qualification");

struct Qualification {
    study: Study,
}

struct QualificationRun {
    model: Arc<Qualification>,
    solution: Solution,
}

impl ReadModel for Qualification {
    type Scenario = QualificationScenario;

    fn read(scenario: &QualificationScenario, diagnostics: &mut Diagnostics) -> Result<Self, Refused> {
        Ok(Self { study: Study::read(scenario, diagnostics)? })
    }
}

impl Qualification {
    fn unused_setting_notices(&self, solver: &Solver) -> Vec<Notice> {
        let unused = |path: &str, reason: &str| {
            Notice::new(NoticeCode::UnusedField, format!("{path} has no effect in this scenario: {reason}."))
                .at_path(path)
        };
        let mut notices = Vec::new();
        if solver.method == Some(Method::MonteCarlo) {
            notices.push(unused("solver.method", "no lives are sampled"));
        }
        if self.study.bound_confidence.is_some() && solver.sampling.confidence != DEFAULT_CONFIDENCE {
            notices.push(unused("solver.confidence", "a bound from counts follows the field confidence"));
        }
        notices
    }
}

impl ValidatedModel for Qualification {
    fn time_unit(&self) -> &str {
        "years"
    }

    fn prepare(self: Arc<Self>, _: Progress) -> Result<Arc<dyn PreparedModel>, Problems> {
        Ok(self)
    }
}

impl PreparedModel for Qualification {
    fn start(self: Arc<Self>, solver: &Solver, _: u64, progress: Progress) -> Result<Box<dyn Run>, Problems> {
        let solution = match self.study.bound_confidence {
            Some(confidence) => from_counts::solve(&self.study, confidence, solver)?,
            None => from_times::solve(&self.study, solver, progress)?,
        };
        Ok(Box::new(QualificationRun { model: self, solution }))
    }

    fn simulation(&self, _: u32, _: bool) -> Box<dyn Simulation + '_> {
        unreachable!("the run names no simulation")
    }
}

impl Run for QualificationRun {
    fn goals(&self, _: &Solver) -> Vec<(u32, Goal)> {
        Vec::new()
    }

    fn outcome(&self, solver: &Solver, _: &Samples) -> Option<Outcome> {
        let Solution { lifetime, findings, mut notices } = self.solution.clone();
        notices.extend(plausibility::temperature_notices(&self.model.study));
        notices.extend(self.model.unused_setting_notices(solver));
        Some(Outcome {
            is_bound: self.model.study.bound_confidence.is_some(),
            confidence: self.model.study.bound_confidence.or(Some(solver.sampling.confidence)),
            ..Outcome::new(lifetime, Findings::Qualification(Box::new(findings)), notices)
        })
    }
}
