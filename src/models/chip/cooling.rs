//! Ranks the blocks by how much cooling each would extend the chip's lifetime.

use super::design::ChipDesign;
use super::first_failure::FirstFailure;
use crate::fields::{Problems, round_to_digits};
use crate::lifetime::{BlockToCool, Cooling};
use crate::models::die::{Part, ThermalData};
use crate::numeric::{add_scaled, argsort};
use crate::physics::history::Segment;

const MAX_BLOCKS: usize = 6;
/// Shared blocks listed beyond `MAX_BLOCKS`. A shared block's failure is fatal even where a core's is tolerated.
const MAX_SHARED_BLOCKS: usize = 3;
const COOLED_POWER_FACTOR: f64 = 0.9;
const COOLING_KELVIN: f64 = 5.0;

/// Returns the blocks with a positive score, highest first.
fn rank_descending(scores: &[f64]) -> impl Iterator<Item = usize> {
    argsort(scores.iter().map(|score| -score)).into_iter().filter(|&block| scores[block] > 0.0)
}

/// Returns the blocks most worth cooling.
pub fn blocks_to_cool(chip: &ChipDesign, first: &FirstFailure) -> Result<Vec<BlockToCool>, Problems> {
    let block_to_cool = |block: usize, cooling: Cooling| {
        let block_findings = &first.findings.blocks[block];
        BlockToCool { name: block_findings.name.clone(), layer: block_findings.layer, cooling }
    };
    let mut blocks = Vec::new();
    let Some(watts) = &chip.given_watts else {
        let gains = cooling_gains(chip, &first.rates);
        for block in rank_descending(&gains).take(MAX_BLOCKS) {
            blocks.push(block_to_cool(
                block,
                Cooling::Temperature { kelvin: COOLING_KELVIN, gain: gains[block] },
            ));
        }
        return Ok(blocks);
    };
    // Thermal reciprocity: a watt in block i heats block j as much as the reverse. So one solve, with the
    // first-failure probabilities as power, gives how much each block's power heats the critical blocks.
    let probabilities: Vec<f64> = first.findings.blocks.iter().map(|block| block.failure_share).collect();
    let influence = chip
        .die
        .thermal
        .steady_rises(&probabilities, &|_| {})
        .map_err(|message| Problems::one("package", message))?;
    let scores: Vec<f64> = (0..watts.len())
        .map(|block| if chip.is_live[block] { watts[block] * influence[block] } else { 0.0 })
        .collect();
    let (mut slots, mut shared_slots) = (MAX_BLOCKS, MAX_SHARED_BLOCKS);
    for block in rank_descending(&scores) {
        match (slots, shared_slots) {
            (1.., _) => slots -= 1,
            (0, 1..) if chip.die.tile_count() > 0 && chip.die.block_parts[block] == Part::Shared => {
                shared_slots -= 1
            }
            _ => continue,
        }
        let edited = &chip.die.edited;
        let edit = edited.iter().position(|&other| other == block).unwrap_or(edited.len());
        let to = round_to_digits(COOLED_POWER_FACTOR * watts[block], 6);
        blocks.push(block_to_cool(block, Cooling::Power { from: watts[block], to, edit }));
    }
    Ok(blocks)
}

/// Returns the relative gain in lifetime from cooling each block alone. Fatigue rates are held constant.
fn cooling_gains(chip: &ChipDesign, rates: &[f64]) -> Vec<f64> {
    let (wear, mut cooled_rates) = (&chip.die.wear, vec![0.0; rates.len()]);
    for mode in &chip.operation.modes {
        let ThermalData::Temperatures(temperatures, _) = &chip.source(mode).data else { continue };
        let volts = vec![mode.point.volts; chip.is_live.len()];
        let segment = Segment {
            temperatures: temperatures.shifted(-COOLING_KELVIN),
            volts,
            ambient: mode.point.ambient,
        };
        let Ok(mode_rates) = wear.rates_during(&segment) else { return Vec::new() };
        add_scaled(&mut cooled_rates, &mode_rates, mode.point.time_fraction);
    }
    let (chip_rate, cause_count) = (wear.series_rate(rates), wear.causes.len());
    let gain = |(current, cooled): (&[f64], &[f64])| {
        let reduction = |cause: usize| {
            wear.first_failure_probability(current[cause], chip_rate)
                - wear.first_failure_probability(cooled[cause], chip_rate)
        };
        let remaining = 1.0 - (0..cause_count).map(reduction).sum::<f64>();
        // If no wear remains, the gain is unbounded and is not reported.
        if remaining > 1e-12 { libm::pow(remaining, -1.0 / wear.shape) - 1.0 } else { 0.0 }
    };
    rates.chunks(wear.mechanism_count()).zip(cooled_rates.chunks(wear.mechanism_count())).map(gain).collect()
}
