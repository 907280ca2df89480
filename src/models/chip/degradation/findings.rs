//! Report types for a chip that survives its first failure (graceful degradation).

use super::counts::{Counts, FailureCause, GRID_POINTS};
use super::search::SpareSearch;
use super::simulation::TiledSimulation;
use crate::models::die::Tile;
use serde::Serialize;

/// The fraction of chips that fail from each cause.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Causes {
    /// Cores failed until too few were left.
    pub too_few_cores: f64,
    /// The network split, and the disconnected cores would have been enough.
    pub split_network: f64,
    /// A block that is in no tile failed.
    pub shared_block: f64,
}

/// The mean number of working cores at one age.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct WorkingCores {
    /// In years.
    pub time: f64,
    /// The mean over all chips, counting a failed chip as zero cores.
    pub mean: f64,
    /// The mean over the surviving chips.
    pub among_survivors: f64,
}

/// Results for a tiled chip after its first failure.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct DegradationFindings {
    /// The tiles, as detected or as listed in the scenario.
    pub tiles: Vec<Tile>,
    /// The names of the tiles that start as spares.
    pub spare_tiles: Vec<String>,
    /// The minimum number of working cores that the chip needs.
    pub required: usize,
    /// The causes of chip failure.
    pub causes: Causes,
    /// The mean number of working cores over time, until 99.5% of the chips have failed.
    pub working_cores: Vec<WorkingCores>,
    /// The result of the spare search, if the scenario asks for one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub search: Option<SpareSearch>,
}

impl Causes {
    pub(super) fn from_counts(counts: &Counts<Vec<f64>>) -> Self {
        Self {
            too_few_cores: counts.fraction_failed_by(FailureCause::TooFewCores),
            split_network: counts.fraction_failed_by(FailureCause::SplitNetwork),
            shared_block: counts.fraction_failed_by(FailureCause::SharedBlock),
        }
    }
}

pub(super) fn working_cores(simulation: &TiledSimulation, counts: &Counts<Vec<f64>>) -> Vec<WorkingCores> {
    let (mut mean, mut surviving) = (simulation.initial_state.working as f64, 1.0);
    let mut points = vec![WorkingCores { time: 0.0, mean, among_survivors: mean }];
    for step in 0..GRID_POINTS {
        mean -= counts.cores_lost(step);
        surviving -= counts.chips_failed(step);
        if surviving < 0.005 {
            break;
        }
        points.push(WorkingCores {
            time: simulation.grid_time(step),
            mean,
            among_survivors: mean / surviving,
        });
    }
    points
}
