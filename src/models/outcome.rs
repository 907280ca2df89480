//! What a model contributes to the report.

use super::{chip, management, markov, multicore, noc, qualification, redundancy};
use crate::fields::{Notice, messages};
use crate::lifetime::Lifetime;
use serde::Serialize;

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
    pub(super) fn new(lifetime: Lifetime, findings: Findings, notices: Vec<Notice>) -> Self {
        Self { lifetime, findings, warnings: messages(&notices), notices, is_bound: false, confidence: None }
    }
}
