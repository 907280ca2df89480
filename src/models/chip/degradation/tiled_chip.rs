//! Data shared by all trials of a tiled chip: each tile's thermal response, and wear rates by temperature.

use super::super::fresh_chip::FreshChip;
use super::super::operation::Mode;
use super::leakage::TiledLeakage;
use crate::models::die::{RateTable, Tiling};
use crate::numeric::{Progress, add_scaled, sub_progress};
use crate::physics::fatigue::CoffinManson;
use std::sync::Arc;

/// A workload whose power is redistributed as tiles fail. Heat conduction is linear, so without leakage all modes
/// that scale the same power input share one load.
pub struct Load {
    /// The power of each core, each tile's routers and the shared blocks. `responses` has each block's rise per watt.
    pub watts: Vec<f64>,
    pub responses: Arc<Vec<Vec<f64>>>,
    pub leakage: Option<TiledLeakage>,
}

pub struct TiledMode {
    pub load: usize,
    /// The factor applied to the load's temperature rises.
    pub scale: f64,
    pub conditions: Mode,
    table: RateTable,
}

pub struct TiledChip {
    pub shape: f64,
    /// The number of wear rates per block: one for each mechanism.
    pub mechanism_count: usize,
    pub loads: Vec<Load>,
    pub modes: Vec<TiledMode>,
    /// The power of each heat source (each core, each tile's routers, the shared blocks), averaged over power-on hours.
    pub mean_watts: Vec<f64>,
    /// The heat source of each block. `wear_rates` has each block's wear rate at an acceleration factor of 1.
    pub sources: Vec<usize>,
    pub wear_rates: Vec<f64>,
    /// The fatigue law, and each block's wear rate at a damage of 1 per year.
    fatigue: Option<(CoffinManson, Vec<f64>)>,
}

/// Returns the number of loads: one per mode with leakage, and otherwise one per power input.
pub fn count_loads(fresh: &FreshChip) -> usize {
    if fresh.die.leakage.is_some() { fresh.operation.modes.len() } else { fresh.operation.sources.len() }
}

impl TiledChip {
    /// `given_watts` has the block powers of each power input, and `kelvins` the new chip's temperatures in each mode.
    pub fn new(
        fresh: &FreshChip,
        tiling: &Tiling,
        given_watts: &[Vec<f64>],
        kelvins: &[Vec<f64>],
        progress: Progress,
    ) -> Result<Self, String> {
        let (die, wear) = (&fresh.die, &fresh.die.wear);
        let (mut loads, mut modes) = (Vec::<Load>::new(), Vec::new());
        let mut mean_watts = vec![0.0; 2 * tiling.tiles.len() + 1];
        for (mode, kelvins) in fresh.operation.modes.iter().zip(kelvins) {
            wear.check(0, die.conditions(mode.ambient))
                .map_err(|error| error.describe_for("A block at ambient"))?;
            let (load, scale, load_scale) = match die.leakage {
                Some(_) => (loads.len(), 1.0, mode.power_scale),
                None => (mode.source, mode.power_scale, 1.0),
            };
            if load == loads.len() {
                let [from, to] = [load, load + 1].map(|done| done as f64 / count_loads(fresh) as f64);
                let middle = if die.leakage.is_some() { (from + to) / 2.0 } else { to };
                let block_watts = &given_watts[mode.source];
                let tiled_leakage = |leakage| {
                    TiledLeakage::new(
                        leakage,
                        (die, mode.ambient),
                        tiling,
                        kelvins,
                        &sub_progress(progress, middle, to),
                    )
                };
                let patterns = tiling.patterns(die, block_watts);
                loads.push(Load {
                    watts: tiling.source_watts(block_watts).iter().map(|watts| load_scale * watts).collect(),
                    responses: die
                        .thermal
                        .steady_responses(&patterns, &sub_progress(progress, from, middle))?,
                    leakage: die.leakage.map(tiled_leakage).transpose()?,
                });
            }
            add_scaled(&mut mean_watts, &loads[load].watts, mode.power_on_fraction * scale);
            let table = RateTable::new(&wear.causes, mode.volts, mode.ambient);
            if mode.time_fraction > 0.0 || mode.starts_per_year > 0.0 {
                modes.push(TiledMode { load, scale, conditions: *mode, table });
            }
        }
        let mut sources = vec![0; wear.base_rates.len()];
        for (source, pattern) in tiling.patterns(die, &given_watts[0]).iter().enumerate() {
            pattern.iter().for_each(|&(block, _)| sources[block] = source);
        }
        let mean_over_scale = libm::tgamma(1.0 + 1.0 / wear.shape);
        let to_inverse_scales = |rates: &[f64]| rates.iter().map(|rate| rate * mean_over_scale).collect();
        Ok(Self {
            shape: wear.shape,
            mechanism_count: wear.mechanism_count(),
            loads,
            modes,
            mean_watts,
            sources,
            wear_rates: to_inverse_scales(&wear.base_rates),
            fatigue: wear
                .fatigue
                .as_ref()
                .map(|fatigue| (fatigue.law, to_inverse_scales(&fatigue.base_rates))),
        })
    }

    /// Adds one mode's contribution to a block's wear rates. Returns false if the temperature is out of range.
    #[inline]
    pub fn add_rates(&self, mode: &TiledMode, block: usize, rise: f64, mut rates: &mut [f64]) -> bool {
        if let Some((law, base_rates)) = &self.fatigue
            && let Some(rate) = rates.split_off_last_mut()
        {
            *rate += base_rates[block] * mode.conditions.starts_per_year * law.damage(rise);
        }
        mode.table
            .add_rates(block, rise, mode.conditions.time_fraction * self.wear_rates[block], rates)
            .is_ok()
    }
}
