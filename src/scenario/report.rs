use crate::fields::Notice;
use crate::lifetime::Lifetime;
use crate::models::Findings;
use serde::Serialize;
use std::ops::Deref;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Report {
    #[serde(flatten)]
    pub summary: Summary,
    #[serde(flatten)]
    pub findings: Findings,
}

/// What the report of every model has.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Summary {
    pub version: u32,
    /// False in the interim reports of a run that is still sampling.
    pub complete: bool,
    pub time_unit: String,
    /// Present if anything was sampled.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
    /// The confidence of every sampled interval.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub confidence: Option<f64>,
    /// The messages of `notices`.
    pub warnings: Vec<String>,
    /// What to know before quoting the answer.
    pub notices: Vec<Notice>,
    #[serde(flatten)]
    pub lifetime: Lifetime,
}

impl Deref for Summary {
    type Target = Lifetime;

    fn deref(&self) -> &Lifetime {
        &self.lifetime
    }
}
