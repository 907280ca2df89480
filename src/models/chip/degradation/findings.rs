use super::life::{COUNTED_TIMES, Ending, LOSSES, Lives};
use super::search::SpareSearch;
use crate::models::die::Tile;
use serde::Serialize;

/// The shares of chips whose lives end in each way.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Causes {
    pub too_few_cores: f64,
    pub split_network: f64,
    pub shared_block: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct WorkingCores {
    pub time: f64,
    /// Over all chips, a dead one counting as none.
    pub mean: f64,
    /// Over the chips that still work.
    pub among_survivors: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct DegradationFindings {
    pub tiles: Vec<Tile>,
    pub spare_tiles: Vec<String>,
    pub required: usize,
    pub causes: Causes,
    /// Until 99.5% of the chips have died.
    pub working_cores: Vec<WorkingCores>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub search: Option<SpareSearch>,
}

impl Causes {
    pub fn of(extras: &[f64]) -> Self {
        let [too_few_cores, split_network, shared_block] =
            [Ending::TooFewCores, Ending::SplitNetwork, Ending::SharedBlock]
                .map(|ending| extras[ending as usize]);
        Self { too_few_cores, split_network, shared_block }
    }
}

pub fn working_cores(lives: &Lives, extras: &[f64]) -> Vec<WorkingCores> {
    let (mut mean, mut alive) = (lives.fresh.working as f64, 1.0);
    let mut points = vec![WorkingCores { time: 0.0, mean, among_survivors: mean }];
    for step in 0..COUNTED_TIMES {
        (mean, alive) = (mean - extras[LOSSES + 2 * step], alive - extras[LOSSES + 2 * step + 1]);
        if alive < 0.005 {
            break;
        }
        points.push(WorkingCores { time: lives.counted_time(step), mean, among_survivors: mean / alive });
    }
    points
}
