//! What the report says of a chip.

use super::degradation::DegradationFindings;
use serde::Serialize;

/// One block of the floorplan.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct BlockFindings {
    pub name: String,
    /// The mean over the block, and over time.
    pub kelvin: f64,
    /// The chance that this block is the first to fail.
    pub failure_share: f64,
    pub router: bool,
    /// Width and height, in metres.
    pub size: [f64; 2],
    /// Left and bottom, if the floorplan gives every block's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub corner: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub watts: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct MechanismFindings {
    pub name: &'static str,
    pub label: &'static str,
    /// The mean life if this alone could fail a block. Null if it causes no wear.
    pub mttf: Option<f64>,
    pub failure_share: f64,
}

/// All but `degradation` describe the time until a block first fails.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct ChipFindings {
    pub blocks: Vec<BlockFindings>,
    pub mechanisms: Vec<MechanismFindings>,
    pub first_failure_mttf: f64,
    pub weakest_mechanism_mttf: f64,
    /// Null if nothing but the routers can fail.
    pub mttf_without_routers: Option<f64>,
    /// How a file of temperatures was read: "kelvin" or "celsius".
    #[serde(skip_serializing_if = "Option::is_none")]
    pub temperature_unit: Option<&'static str>,
    /// The samples in the file of power or temperatures.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub samples: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub degradation: Option<DegradationFindings>,
}
