use crate::fields::Notice;
use crate::lifetime::Lifetime;
use crate::models::Findings;
use serde::Serialize;
use std::ops::Deref;

/// The answer to a scenario. In JSON, its two parts make one object.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Report {
    /// What every model reports.
    #[serde(flatten)]
    pub summary: Summary,
    /// What this model adds.
    #[serde(flatten)]
    pub findings: Findings,
}

/// What the report of every model has.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Summary {
    /// Of the format.
    pub version: u32,
    /// False in the interim reports of a run that is still sampling.
    pub complete: bool,
    /// Of every time in the report, as in "years".
    pub time_unit: String,
    /// Present if anything was sampled.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
    /// The confidence of every interval that comes from sampling, or from tests.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub confidence: Option<f64>,
    /// Whether the life is only known to be at least this long, so that every interval is open on one side.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub is_bound: bool,
    /// The messages of `notices`.
    pub warnings: Vec<String>,
    /// What to know before quoting the answer.
    pub notices: Vec<Notice>,
    /// The mean and the distribution of the life.
    #[serde(flatten)]
    pub lifetime: Lifetime,
}

impl Deref for Summary {
    type Target = Lifetime;

    fn deref(&self) -> &Lifetime {
        &self.lifetime
    }
}
