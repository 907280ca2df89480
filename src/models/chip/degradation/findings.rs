//! What the report says of a chip that outlives its first failure.

use super::counts::{COUNTED_TIMES, Counts, Ending};
use super::life::Lives;
use super::search::SpareSearch;
use crate::models::die::Tile;
use serde::Serialize;

/// The shares of chips whose lives end in each way.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Causes {
    /// Cores failed until too few were left.
    pub too_few_cores: f64,
    /// The cores that were cut off would have been enough.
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
    /// Over all chips, a dead one counting as none.
    pub mean: f64,
    /// Over the chips that still work.
    pub among_survivors: f64,
}

/// What becomes of a tiled chip after its first failure.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct DegradationFindings {
    /// As found or listed.
    pub tiles: Vec<Tile>,
    /// The names of the tiles that start as spares.
    pub spare_tiles: Vec<String>,
    /// The fewest working cores with which the chip lives.
    pub required: usize,
    /// What ends the lives.
    pub causes: Causes,
    /// Until 99.5% of the chips have died.
    pub working_cores: Vec<WorkingCores>,
    /// If the scenario asks for one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub search: Option<SpareSearch>,
}

impl Causes {
    pub(super) fn of(counts: &Counts<Vec<f64>>) -> Self {
        Self {
            too_few_cores: counts.ended_by(Ending::TooFewCores),
            split_network: counts.ended_by(Ending::SplitNetwork),
            shared_block: counts.ended_by(Ending::SharedBlock),
        }
    }
}

pub(super) fn working_cores(lives: &Lives, counts: &Counts<Vec<f64>>) -> Vec<WorkingCores> {
    let (mut mean, mut alive) = (lives.fresh.working as f64, 1.0);
    let mut points = vec![WorkingCores { time: 0.0, mean, among_survivors: mean }];
    for step in 0..COUNTED_TIMES {
        mean -= counts.cores_lost(step);
        alive -= counts.chips_lost(step);
        if alive < 0.005 {
            break;
        }
        points.push(WorkingCores { time: lives.counted_time(step), mean, among_survivors: mean / alive });
    }
    points
}
