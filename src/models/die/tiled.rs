//! A die divided into tiles: the one path from power to temperatures to wear rates.
//!
//! [`TiledDie::ageing`] solves one state in full. A simulation that visits many states instead gets its temperatures
//! from [`TiledDie::steady_responses`] or [`TiledDie::foster_network`], and its rates from [`TiledDie::add_rates`].

use super::ageing::{Ageing, LoadedDie, OperatingPoint};
use super::description::Die;
use super::parts::{Part, PerPart};
use super::rate_table::RateTable;
use super::responses::PartResponses;
use super::thermal_source::ThermalSource;
use super::tiling::Tiling;
use super::wear::OutOfRange;
use crate::fields::Problems;
use crate::numeric::{Progress, sub_progress};
use crate::physics::heat::{FosterNetwork, PowerPattern, ResponseMethod};
use std::ops::Deref;

/// A controller amplifies rounding errors into other migrations, so saved scenarios need this method to keep their results.
const METHOD: ResponseMethod = ResponseMethod::WholeField;

pub(crate) struct TiledDie {
    die: Die,
    pub tiling: Tiling,
    /// The part that each block belongs to.
    pub block_parts: Vec<Part>,
}

/// The wear at one operating point, tabulated against the temperature rise.
pub(crate) struct TabulatedWear {
    accelerations: RateTable,
    /// Multiplies the rates of the mechanisms that act while the die is powered.
    time_weight: f64,
    /// Multiplies the fatigue damage of one start.
    start_weight: f64,
}

impl TabulatedWear {
    /// Adds the rate under each mechanism except fatigue. `base_rate` is the rate at the reference conditions, and
    /// `block` identifies the block in an error.
    #[inline]
    pub fn add_rates(
        &self,
        block: usize,
        rise: f64,
        base_rate: f64,
        rates: &mut [f64],
    ) -> Result<(), OutOfRange> {
        self.accelerations.add_rates(block, rise, self.time_weight * base_rate, rates)
    }
}

impl Deref for TiledDie {
    type Target = Die;

    fn deref(&self) -> &Die {
        &self.die
    }
}

impl TiledDie {
    pub fn new(die: Die, tiling: Tiling) -> Self {
        let mut block_parts = vec![Part::Shared; die.plan.blocks.len()];
        for part in Part::all(tiling.tiles.len()) {
            tiling.blocks_of(part).iter().for_each(|&block| block_parts[block] = part);
        }
        Self { die, tiling, block_parts }
    }

    pub fn tile_count(&self) -> usize {
        self.tiling.tiles.len()
    }

    /// Returns whether each block is live, given which parts are.
    pub fn live_blocks(&self, is_live: impl Fn(Part) -> bool) -> Vec<bool> {
        self.block_parts.iter().map(|&part| is_live(part)).collect()
    }

    /// Solves for temperatures and wear rates. A block that is not live draws no power and does not wear.
    pub fn ageing(
        &self,
        source: &ThermalSource,
        point: &OperatingPoint,
        is_live: &[bool],
        progress: Progress,
    ) -> Result<Ageing, Problems> {
        LoadedDie { die: self, source, point, is_live }.ageing(progress)
    }

    /// Returns how one watt in each part spreads over its blocks: in proportion to `watts`, or to area if it has none.
    pub fn patterns(&self, watts: &[f64]) -> PerPart<PowerPattern> {
        self.tiling.per_part(|blocks| {
            let has_power = blocks.iter().any(|&block| watts[block] > 0.0);
            let weight = |block: usize| if has_power { watts[block] } else { self.plan.blocks[block].area() };
            let sum: f64 = blocks.iter().map(|&block| weight(block)).sum();
            // Rounded so that scaling all power gives identical patterns, and reuses the cached responses.
            blocks.iter().map(|&block| (block, (weight(block) / sum * 1e9).round() / 1e9)).collect()
        })
    }

    pub fn steady_responses(
        &self,
        patterns: &PerPart<PowerPattern>,
        progress: Progress,
    ) -> Result<PartResponses, String> {
        self.thermal.steady_responses(patterns, METHOD, progress).map(PartResponses)
    }

    /// Returns the response in time to each part's power, down to a time scale of `resolution` seconds.
    pub fn foster_network(
        &self,
        patterns: &PerPart<PowerPattern>,
        resolution: f64,
        progress: Progress,
    ) -> Result<FosterNetwork, String> {
        let network =
            self.thermal.foster_network(patterns, METHOD, resolution, &sub_progress(progress, 0.0, 0.8))?;
        let steady = self.steady_responses(patterns, &sub_progress(progress, 0.8, 1.0))?;
        Ok(network.with_steady_responses(&steady.0))
    }

    /// Tabulates the wear at `point`, with every rate multiplied by `factor`.
    pub fn tabulate_wear(&self, point: &OperatingPoint, factor: f64) -> TabulatedWear {
        TabulatedWear {
            accelerations: RateTable::new(&self.wear.causes, point.volts, point.ambient),
            time_weight: factor * point.time_fraction,
            start_weight: factor * point.starts_per_year,
        }
    }

    /// Adds the rate of each block under each mechanism to `rates`, given the blocks' temperature `rises`. `wear_of`
    /// returns `None` for a part that is not live. An error names the last block outside the wear models' range.
    #[inline]
    pub fn add_rates<'a>(
        &self,
        rises: impl Iterator<Item = f64>,
        wear_of: impl Fn(Part) -> Option<&'a TabulatedWear>,
        rates: &mut [f64],
    ) -> Result<(), OutOfRange> {
        let (model, mut outcome) = (&self.wear, Ok(()));
        let blocks = rates.chunks_exact_mut(model.mechanism_count()).zip(rises).zip(&self.block_parts);
        for (block, ((mut rates, rise), &part)) in blocks.enumerate() {
            let Some(wear) = wear_of(part) else { continue };
            if let Some(fatigue) = &model.fatigue
                && let Some(rate) = rates.split_off_last_mut()
            {
                *rate += fatigue.base_rates[block] * wear.start_weight * fatigue.law.damage(rise);
            }
            if let Err(error) = wear.add_rates(block, rise, model.base_rates[block], rates) {
                outcome = Err(error);
            }
        }
        outcome
    }
}
