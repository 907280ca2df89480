//! What every life of a tiled chip shares: the heat that each tile causes, and the wear that heat causes.

use super::leaking::TiledLeakage;
use crate::models::die::{Die, RateTable, Tiling};
use crate::numeric::{Progress, part_of};
use std::sync::Arc;

pub struct TiledChip {
    pub ambient: f64,
    pub shape: f64,
    pub causes: usize,
    /// The watts of each core, of each tile's routers and of the shared blocks; and every block's rise for one of each.
    pub watts: Vec<f64>,
    pub responses: Arc<Vec<Vec<f64>>>,
    pub leakage: Option<TiledLeakage>,
    /// For each block: which of those it belongs to, and its rate of wear at an acceleration of 1.
    pub sources: Vec<usize>,
    pub wear_rates: Vec<f64>,
    table: RateTable,
}

impl TiledChip {
    /// `kelvins` are the new chip's.
    pub fn new(
        die: &Die,
        tiling: &Tiling,
        block_watts: &[f64],
        kelvins: &[f64],
        progress: Progress,
    ) -> Result<Self, String> {
        let (wear, patterns) = (&die.wear, tiling.patterns(die, block_watts));
        let mut sources = vec![0; block_watts.len()];
        for (source, pattern) in patterns.iter().enumerate() {
            pattern.iter().for_each(|&(block, _)| sources[block] = source);
        }
        wear.check(0, die.conditions(die.ambient))
            .map_err(|fault| fault.describe_for("A block at ambient"))?;
        let mean_over_scale = libm::tgamma(1.0 + 1.0 / wear.shape);
        let share = if die.leakage.is_some() { 0.5 } else { 1.0 };
        let leaking =
            |leakage| TiledLeakage::new(leakage, die, tiling, kelvins, &part_of(progress, share, 1.0));
        Ok(Self {
            ambient: die.ambient,
            shape: wear.shape,
            causes: wear.causes.len(),
            watts: tiling.source_watts(block_watts),
            responses: die.thermal.steady_responses(&patterns, &part_of(progress, 0.0, share))?,
            leakage: die.leakage.map(leaking).transpose()?,
            sources,
            wear_rates: wear.base_rates.iter().map(|rate| rate * mean_over_scale).collect(),
            table: RateTable::new(&wear.causes, die.volts, die.ambient),
        })
    }

    /// Writes a block's rate of wear under each cause. Gives false if it is too hot for the formulas.
    #[inline]
    pub fn find_rates(&self, block: usize, rise: f64, rates: &mut [f64]) -> bool {
        self.table.find_rates(block, rise, self.wear_rates[block], rates).is_ok()
    }
}
