//! Report types for the `chip` model.

use super::degradation::DegradationFindings;
use super::provenance::CalibrationFindings;
use crate::models::MissionFindings;
use crate::models::die::TransientFindings;
use serde::Serialize;

/// One block of the floorplan.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct BlockFindings {
    /// The block's name in the floorplan.
    pub name: String,
    /// The temperature averaged over the block's area and the power-on time.
    pub kelvin: f64,
    /// The minimum temperature over all modes and sample ends. Present with several modes or a transient analysis.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kelvin_min: Option<f64>,
    /// The maximum temperature, present whenever the minimum is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kelvin_max: Option<f64>,
    /// In a stack: its layer, counted from the one farthest from the sink.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub layer: Option<usize>,
    /// The probability that this block is the first to fail.
    pub failure_share: f64,
    /// That probability per mm², which shows where the silicon wears fastest.
    pub failure_share_per_mm2: f64,
    /// Whether the block matches `routerNames`.
    pub router: bool,
    /// Whether `passive` or an edit marks the block as not wearing.
    pub passive: bool,
    /// Width and height, in metres.
    pub size: [f64; 2],
    /// Left and bottom coordinates, if the floorplan gives a position for every block.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub corner: Option<[f64; 2]>,
    /// The mean power without leakage. Absent if temperatures were given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub watts: Option<f64>,
    /// The mean power as given or edited, before any power factor and before spares are switched off.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub given_watts: Option<f64>,
    /// The mean leakage power, if leakage is modelled.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub leakage_watts: Option<f64>,
}

/// One layer above the spreader.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct LayerFindings {
    /// In metres.
    pub thickness: f64,
    /// In W/(m·K), where no block has a material of its own.
    pub conductivity: f64,
    /// Whether any of the report's blocks is on it.
    pub powered: bool,
}

/// How the temperatures were solved for.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct HeatFindings {
    /// "compact" or "resolved".
    pub model: &'static str,
    /// The layers, starting farthest from the sink. A single floorplan has two: the die and the interface.
    pub layers: Vec<LayerFindings>,
    /// The temperatures over time, in a transient analysis.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub transient: Option<TransientFindings>,
}

/// One failure mechanism.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct MechanismFindings {
    /// The name used in `mechanisms`.
    pub name: &'static str,
    /// The display name.
    pub label: &'static str,
    /// The MTTF in years under this mechanism alone. Null if it causes no wear.
    pub mttf: Option<f64>,
    /// The probability that this mechanism causes the first failure.
    pub failure_share: f64,
}

/// Results of the `chip` model. All but `degradation` describe the time to the first block failure.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct ChipFindings {
    /// In the floorplan's order.
    pub blocks: Vec<BlockFindings>,
    /// In the scenario's order.
    pub mechanisms: Vec<MechanismFindings>,
    /// The mean time to the first block failure, in years.
    pub first_failure_mttf: f64,
    /// The smallest single-mechanism MTTF, in years.
    pub weakest_mechanism_mttf: f64,
    /// The mean years to the first failure without the routers and their heat. Null if only routers can fail.
    pub mttf_without_routers: Option<f64>,
    /// How a file of temperatures was read: "kelvin" or "celsius".
    #[serde(skip_serializing_if = "Option::is_none")]
    pub temperature_unit: Option<&'static str>,
    /// The number of samples in the power or temperature file, or in the longest of several.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub samples: Option<usize>,
    /// The total duration of those samples, if the file, `sampleSeconds` or `-sampling_intvl` gives it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace_seconds: Option<f64>,
    /// The thermal model. Absent if temperatures were given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub heat: Option<HeatFindings>,
    /// The total leakage power, if leakage is modelled.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub leakage_watts: Option<f64>,
    /// The number of tiles, if the chip has power and at most 4,096 blocks, and they form a mesh of tiles.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tile_count: Option<usize>,
    /// Whether Corelife placed the blocks, because they come from a McPAT report, which has no positions.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub is_placement_ours: bool,
    /// Results by mode, if the scenario has a mission profile.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mission: Option<MissionFindings>,
    /// The calibration. Absent if fatigue is the only mechanism.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub calibration: Option<CalibrationFindings>,
    /// Results after the first failure, if the scenario has `degradation`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub degradation: Option<DegradationFindings>,
}
