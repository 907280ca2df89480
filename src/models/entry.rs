//! Model registration, and the construction of a model from its scenario.

use super::driver::Driver;
use super::life_cycle::ValidatedModel;
use crate::fields::{
    Audit, Checked, CheckedObject, Diagnostics, Field, Fields, FileReader, FromChecked, Problems, Refused,
};
use std::sync::Arc;

type BuildFn = fn(&mut CheckedObject, Option<FileReader>, &mut Problems) -> Option<Driver>;

/// One model in [`MODELS`](super::MODELS).
pub struct ModelEntry {
    /// The scenario's `model`.
    pub name: &'static str,
    /// Its own fields, in one or more parts.
    pub fields: &'static [&'static [Field]],
    /// Runs the cross-field checks and builds the model. Returns `None` only if a problem was recorded.
    #[allow(deprecated)]
    #[deprecated = "use `Job::new`"]
    pub read: fn(&Checked, &mut Problems) -> Option<Box<dyn super::Model>>,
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

pub(crate) trait ReadModel: ValidatedModel + Sized + 'static {
    type Scenario: Fields;

    const EXTRA_ANALYSES: &[ExtraAnalysis] = &[];

    /// Runs the cross-field checks. The model is used only if no problem was recorded.
    fn read(scenario: &Self::Scenario, diagnostics: &mut Diagnostics) -> Result<Self, Refused>;
}

impl ModelEntry {
    #[allow(deprecated)]
    pub(crate) const fn of<M: ReadModel>(name: &'static str) -> Self {
        Self {
            name,
            fields: &[M::Scenario::FIELDS],
            read: |scenario, problems| {
                Some(Box::new(build_model::<M>(
                    &mut CheckedObject::new(scenario.clone(), "").ok()?,
                    None,
                    problems,
                )?))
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
) -> Option<Driver> {
    let scenario = M::Scenario::take_from(object);
    let mut diagnostics = Diagnostics { problems: std::mem::take(problems), notices: Vec::new(), files };
    let model = M::read(&scenario, &mut diagnostics);
    let mut audit = Audit { notices: diagnostics.notices, ..Audit::default() };
    scenario.audit(&mut audit);
    *problems = diagnostics.problems;
    Some(Driver::new(Arc::new(model.ok()?), audit))
}
