//! The models, and the trait that each implements.

pub mod chip;
mod die;
mod driver;
mod entry;
mod life_cycle;
pub mod management;
pub mod markov;
mod mission;
pub mod multicore;
pub mod noc;
mod outcome;
pub mod qualification;
pub mod redundancy;

pub(crate) use entry::ExtraAnalysis;
pub use entry::ModelEntry;
pub use mission::{MissionFindings, ModeFindings};

#[allow(deprecated)]
pub use crate::compat::model::*;
pub(crate) use driver::Driver;
pub use life_cycle::MAIN;
pub(crate) use life_cycle::unsupported_question;
pub use outcome::{Findings, Outcome};

use entry::ReadModel;
use life_cycle::{
    CandidateDesigns, CoolingAdvice, PreparedModel, RareEventSampling, Run, Step, ValidatedModel,
    no_exact_solution,
};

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
