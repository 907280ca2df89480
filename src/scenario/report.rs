use crate::fields::Notice;
use crate::lifetime::Lifetime;
use crate::models::Findings;
use serde::Serialize;
use std::ops::Deref;

/// The results of a scenario. Its two parts are flattened into one JSON object.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Report {
    /// The results common to all models.
    #[serde(flatten)]
    pub summary: Summary,
    /// The results specific to the model.
    #[serde(flatten)]
    pub findings: Findings,
}

/// The part of a report that is common to all models.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Summary {
    /// The format version.
    pub version: u32,
    /// False in the interim reports of a run that is still sampling.
    pub complete: bool,
    /// The unit of every time in the report, such as "years".
    pub time_unit: String,
    /// The random seed. Present if anything was sampled.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
    /// The confidence level of every interval that comes from sampling or from test data.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub confidence: Option<f64>,
    /// Whether the lifetime is only a lower bound, so that every interval is one-sided.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub is_bound: bool,
    /// The messages of `notices`.
    pub warnings: Vec<String>,
    /// Caveats to read before quoting the results.
    pub notices: Vec<Notice>,
    /// The MTTF and the lifetime distribution.
    #[serde(flatten)]
    pub lifetime: Lifetime,
}

impl Deref for Summary {
    type Target = Lifetime;

    fn deref(&self) -> &Lifetime {
        &self.lifetime
    }
}
