//! The target of a search.

use serde::Serialize;

/// The target of a search.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Target {
    /// In years: the MTTF to reach or, with `reliability` or `ppm`, the age at which that applies.
    pub life: f64,
    /// The fraction of chips that must still work at that age.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reliability: Option<f64>,
    /// The maximum number of failures per million chips by that age.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ppm: Option<f64>,
}
