//! Ranks the blocks by how much cooling each would extend the chip's lifetime.

use super::first_failure::FirstFailure;
use super::fresh_chip::FreshChip;
use super::heating::Heating;
use crate::fields::{Problems, to_digits};
use crate::lifetime::{BlockToCool, Cooling};
use crate::numeric::add_scaled;
use crate::numeric::argsort;
use crate::physics::history::Segment;

const MOST_BLOCKS: usize = 6;
/// Shared blocks listed beyond `MOST_BLOCKS`. A shared block's failure is fatal even where a core's is tolerated.
const MOST_SHARED_BLOCKS: usize = 3;
const POWER_LEFT: f64 = 0.9;
const COOLER_KELVIN: f64 = 5.0;

/// Returns the blocks with a positive score, highest first.
fn ranked(scores: &[f64]) -> impl Iterator<Item = usize> {
    argsort(scores.iter().map(|score| -score)).into_iter().filter(|&block| scores[block] > 0.0)
}

impl FreshChip {
    /// Returns the blocks most worth cooling. `shared` lists the blocks in no tile, and is empty without degradation.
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
        // Thermal reciprocity: a watt in block i heats block j as much as the reverse. So one solve, with the
        // first-failure probabilities as power, gives how much each block's power heats the critical blocks.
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

    /// Returns the relative gain in lifetime from cooling each block alone. Fatigue rates are held constant.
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
            // If no wear remains, the gain is unbounded and is not reported.
            if left > 1e-12 { libm::pow(left, -1.0 / wear.shape) - 1.0 } else { 0.0 }
        };
        rates.chunks(wear.mechanisms()).zip(cooler.chunks(wear.mechanisms())).map(gain).collect()
    }
}
