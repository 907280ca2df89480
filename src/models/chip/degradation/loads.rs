//! The mission in the form that all trials share: thermal responses for each load, and a wear table for each mode.

use super::super::design::ChipDesign;
use super::super::operation::{Mode, Operation};
use super::leakage::TiledLeakage;
use crate::models::die::{Die, PartResponses, PerPart, TabulatedWear};
use crate::numeric::{Progress, add_scaled, sub_progress};

/// A workload whose power is redistributed as tiles fail. Heat conduction is linear, so without leakage all modes
/// that scale the same power input share one load.
pub struct Load {
    pub watts: PerPart<f64>,
    pub responses: PartResponses,
    pub leakage: Option<TiledLeakage>,
}

pub struct LoadMode {
    /// The index into `MissionLoads::loads`.
    pub load: usize,
    /// The factor applied to the load's temperature rises.
    pub scale: f64,
    pub mode: Mode,
    /// Its rates are reciprocal Weibull scales, not reciprocal MTTFs.
    pub wear: TabulatedWear,
}

pub struct MissionLoads {
    pub loads: Vec<Load>,
    pub modes: Vec<LoadMode>,
    /// Each core's power, averaged over the power-on hours.
    pub mean_core_watts: Vec<f64>,
}

/// Returns the number of loads: one per mode with leakage, and otherwise one per power input.
pub fn count_loads(die: &Die, operation: &Operation) -> usize {
    if die.leakage.is_some() { operation.modes.len() } else { operation.sources.len() }
}

impl MissionLoads {
    /// `given_watts` has the block powers of each power input, and `kelvins` the new chip's temperatures in each mode.
    pub fn new(
        ChipDesign { die, operation, .. }: &ChipDesign,
        given_watts: &[Vec<f64>],
        kelvins: &[Vec<f64>],
        progress: Progress,
    ) -> Result<Self, String> {
        let (mut loads, mut modes) = (Vec::<Load>::new(), Vec::new());
        let mut mean_core_watts = vec![0.0; die.tile_count()];
        let mean_over_scale = libm::tgamma(1.0 + 1.0 / die.wear.shape);
        for (&mode, kelvins) in operation.modes.iter().zip(kelvins) {
            let point = mode.point;
            die.wear
                .check(0, die.conditions(point.ambient))
                .map_err(|error| error.describe_for("A block at ambient"))?;
            let (load, scale, load_scale) = match die.leakage {
                Some(_) => (loads.len(), 1.0, point.power_scale),
                None => (mode.source, point.power_scale, 1.0),
            };
            if load == loads.len() {
                let [from, to] =
                    [load, load + 1].map(|done| done as f64 / count_loads(die, operation) as f64);
                let middle = if die.leakage.is_some() { (from + to) / 2.0 } else { to };
                let block_watts = &given_watts[mode.source];
                let tiled_leakage = |leakage| {
                    TiledLeakage::new(
                        leakage,
                        die,
                        point.ambient,
                        kelvins,
                        &sub_progress(progress, middle, to),
                    )
                };
                loads.push(Load {
                    watts: die.tiling.part_watts(block_watts).map(|watts| load_scale * watts),
                    responses: die.steady_responses(
                        &die.patterns(block_watts),
                        &sub_progress(progress, from, middle),
                    )?,
                    leakage: die.leakage.map(tiled_leakage).transpose()?,
                });
            }
            add_scaled(&mut mean_core_watts, loads[load].watts.cores(), mode.power_on_fraction * scale);
            if point.time_fraction > 0.0 || point.starts_per_year > 0.0 {
                modes.push(LoadMode { load, scale, mode, wear: die.tabulate_wear(&point, mean_over_scale) });
            }
        }
        Ok(Self { loads, modes, mean_core_watts })
    }
}
