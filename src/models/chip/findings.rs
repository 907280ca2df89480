//! What the report says of a chip.

use super::degradation::DegradationFindings;
use super::provenance::CalibrationFindings;
use super::transient::TransientFindings;
use crate::models::MissionFindings;
use serde::Serialize;

/// One block of the floorplan.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct BlockFindings {
    /// As in the floorplan.
    pub name: String,
    /// The mean over the block, and over the time that the chip is on.
    pub kelvin: f64,
    /// Under several modes, or if the power is followed in time: the least in any mode, at the end of any sample.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kelvin_min: Option<f64>,
    /// And the greatest.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kelvin_max: Option<f64>,
    /// In a stack: its layer, counted from the one farthest from the sink.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub layer: Option<usize>,
    /// The chance that this block is the first to fail.
    pub failure_share: f64,
    /// That chance over its area, which shows where the silicon wears fastest.
    pub failure_share_per_mm2: f64,
    /// Whether `routerNames` picks it.
    pub router: bool,
    /// Whether `passive` or an edit picks it, so that it does not wear.
    pub passive: bool,
    /// Width and height, in metres.
    pub size: [f64; 2],
    /// Left and bottom, if the floorplan gives every block's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub corner: Option<[f64; 2]>,
    /// Its mean power without leakage, unless temperatures were given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub watts: Option<f64>,
    /// The same as given or edited: before any power factor, and before spares are switched off.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub given_watts: Option<f64>,
    /// If the chip leaks.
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
    /// From the one farthest from the sink. A floorplan has two: the die and the interface.
    pub layers: Vec<LayerFindings>,
    /// If the power is followed in time.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub transient: Option<TransientFindings>,
}

/// One way of wearing out.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct MechanismFindings {
    /// As in `mechanisms`.
    pub name: &'static str,
    /// For people.
    pub label: &'static str,
    /// The mean life in years if this alone could fail a block. Null if it causes no wear.
    pub mttf: Option<f64>,
    /// The chance that the first failure is of this kind.
    pub failure_share: f64,
}

/// All but `degradation` describe the time until a block first fails.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct ChipFindings {
    /// In the floorplan's order.
    pub blocks: Vec<BlockFindings>,
    /// In the scenario's order.
    pub mechanisms: Vec<MechanismFindings>,
    /// The mean years until a block fails.
    pub first_failure_mttf: f64,
    /// The least of the mechanisms' own mean lives, in years.
    pub weakest_mechanism_mttf: f64,
    /// The mean years until a block fails, without the routers and their heat. Null if nothing but the routers can fail.
    pub mttf_without_routers: Option<f64>,
    /// How a file of temperatures was read: "kelvin" or "celsius".
    #[serde(skip_serializing_if = "Option::is_none")]
    pub temperature_unit: Option<&'static str>,
    /// The samples in the file of power or temperatures, or in the longest of several.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub samples: Option<usize>,
    /// How long those samples last together, if the file, `sampleSeconds` or `-sampling_intvl` says.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace_seconds: Option<f64>,
    /// Unless temperatures were given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub heat: Option<HeatFindings>,
    /// Of all the blocks, if the chip leaks.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub leakage_watts: Option<f64>,
    /// If it has power and at most 4,096 blocks, and those make a mesh of tiles: how many.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tile_count: Option<usize>,
    /// Whether the blocks come from McPAT's report, which has no positions, so that Corelife chose them.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub is_placement_ours: bool,
    /// If the scenario has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mission: Option<MissionFindings>,
    /// Unless fatigue is the only mechanism.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub calibration: Option<CalibrationFindings>,
    /// If the scenario lets the chip outlive its first failure.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub degradation: Option<DegradationFindings>,
}
