//! Which blocks it would pay most to cool.

use super::first_failure::FirstFailure;
use super::fresh_chip::FreshChip;
use super::heating::Heating;
use crate::fields::{Problems, to_digits};
use crate::lifetime::{BlockToCool, Cooling};
use crate::numeric::add_scaled;
use crate::numeric::sort::ascending;
use crate::physics::history::Segment;

const MOST_BLOCKS: usize = 6;
/// Besides those. A shared block's failure ends a chip that would outlive a core's.
const MOST_SHARED_BLOCKS: usize = 3;
const POWER_LEFT: f64 = 0.9;
const COOLER_KELVIN: f64 = 5.0;

/// The blocks with a score above 0, from the highest.
fn ranked(scores: &[f64]) -> impl Iterator<Item = usize> {
    ascending(scores.iter().map(|score| -score)).into_iter().filter(|&block| scores[block] > 0.0)
}

impl FreshChip {
    /// `shared` are the blocks in no tile, if the chip outlives its first failure.
    pub fn blocks_to_cool(
        &self,
        first: &FirstFailure,
        shared: &[usize],
    ) -> Result<Vec<BlockToCool>, Problems> {
        let described = |block: usize, cooling: Cooling| {
            let found = &first.findings.blocks[block];
            BlockToCool { name: found.name.clone(), layer: found.layer, cooling }
        };
        let mut blocks = Vec::new();
        let Some(watts) = &self.given_watts else {
            let gains = self.gains_when_cooler(&first.rates);
            for block in ranked(&gains).take(MOST_BLOCKS) {
                blocks.push(described(
                    block,
                    Cooling::Temperature { kelvin: COOLER_KELVIN, gain: gains[block] },
                ));
            }
            return Ok(blocks);
        };
        // A watt in one block warms another as much as the other way round. So with the shares of the failures for
        // power, one solution tells for every block how much its watts warm the blocks that matter.
        let shares: Vec<f64> = first.findings.blocks.iter().map(|block| block.failure_share).collect();
        let harm = self
            .die
            .thermal
            .steady_rises(&shares, &|_| {})
            .map_err(|message| Problems::one("package", message))?;
        let scores: Vec<f64> = (0..watts.len())
            .map(|block| if self.is_off[block] { 0.0 } else { watts[block] * harm[block] })
            .collect();
        let (mut room, mut shared_room) = (MOST_BLOCKS, MOST_SHARED_BLOCKS);
        for block in ranked(&scores) {
            match (room, shared_room) {
                (1.., _) => room -= 1,
                (0, 1..) if shared.contains(&block) => shared_room -= 1,
                _ => continue,
            }
            let edited = &self.die.edited;
            let edit = edited.iter().position(|&other| other == block).unwrap_or(edited.len());
            let to = to_digits(POWER_LEFT * watts[block], 6);
            blocks.push(described(block, Cooling::Power { from: watts[block], to, edit }));
        }
        Ok(blocks)
    }

    /// For each block, the share by which the life grows if that block alone is cooler. Its fatigue stays as it is.
    fn gains_when_cooler(&self, rates: &[f64]) -> Vec<f64> {
        let (wear, mut cooler) = (&self.die.wear, vec![0.0; rates.len()]);
        for mode in &self.operation.modes {
            let Heating::Measured(temperatures, _) = &self.source(mode).heating else { continue };
            let volts = vec![mode.volts; self.is_off.len()];
            let segment =
                Segment { temperatures: temperatures.shifted(-COOLER_KELVIN), volts, ambient: mode.ambient };
            let Ok(own) = wear.rates_during(&segment) else { return Vec::new() };
            add_scaled(&mut cooler, &own, mode.share);
        }
        let (chip_rate, causes) = (wear.in_series(rates), wear.causes.len());
        let gain = |(now, then): (&[f64], &[f64])| {
            let saved = |cause: usize| wear.share(now[cause], chip_rate) - wear.share(then[cause], chip_rate);
            let left = 1.0 - (0..causes).map(saved).sum::<f64>();
            // A chip that would no longer wear at all has no gain to show.
            if left > 1e-12 { libm::pow(left, -1.0 / wear.shape) - 1.0 } else { 0.0 }
        };
        rates.chunks(wear.mechanisms()).zip(cooler.chunks(wear.mechanisms())).map(gain).collect()
    }
}
