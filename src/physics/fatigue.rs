//! Thermal-cycling fatigue: the Coffin–Manson law for each cycle, summed by Miner's rule.

use crate::numeric::rainflow::{Cycle, Rainflow};
use crate::numeric::special::power;

/// In seconds. Shorter swings count as fast, because published constants come from swings of a minute or more.
pub const FAST_SWING_SECONDS: f64 = 59.9;
/// Tolerance in kelvin, so that a swing equal to the threshold still counts after unit conversion.
const THRESHOLD_TOLERANCE: f64 = 1e-9;

/// The Coffin–Manson law: the mean number of cycles to failure is `cycles` at a range of `swing` kelvin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CoffinManson {
    pub cycles: f64,
    pub swing: f64,
    pub exponent: f64,
    /// In kelvin. Smaller swings cause no damage.
    pub threshold: f64,
}

impl CoffinManson {
    /// Returns the fraction of the mean life consumed by one cycle with a range of `kelvin`.
    pub fn damage(&self, kelvin: f64) -> f64 {
        if kelvin <= 0.0 || kelvin + THRESHOLD_TOLERANCE < self.threshold {
            return 0.0;
        }
        power(kelvin / self.swing, self.exponent) / self.cycles
    }
}

/// Fatigue damage to one block in one period of a trace.
#[derive(Clone, Copy, Debug, Default)]
pub struct TraceDamage {
    pub total: f64,
    /// The part of the damage due to swings shorter than a minute.
    pub fast: f64,
}

impl TraceDamage {
    fn add(&mut self, law: &CoffinManson, Cycle { range, duration }: Cycle) {
        let damage = law.damage(range);
        self.total += damage;
        self.fast += if duration < FAST_SWING_SECONDS { damage } else { 0.0 };
    }
}

/// Rainflow-counts every block's thermal cycles over one period of a trace.
pub struct CycleCounter {
    law: CoffinManson,
    blocks: Vec<(Rainflow, TraceDamage)>,
}

impl CycleCounter {
    pub fn new(law: CoffinManson, blocks: usize) -> Self {
        Self { law, blocks: vec![Default::default(); blocks] }
    }

    /// Adds a sample at time `seconds`. `temperature(block)` may be relative to any fixed reference.
    pub fn add(&mut self, seconds: f64, temperature: &dyn Fn(usize) -> f64) {
        for (block, (rainflow, damage)) in self.blocks.iter_mut().enumerate() {
            rainflow.add(seconds, temperature(block), &mut |cycle| damage.add(&self.law, cycle));
        }
    }

    /// Returns each block's damage per period, for a trace with a period of `seconds`.
    pub fn finish(self, seconds: f64) -> Vec<TraceDamage> {
        let with_residue = |(rainflow, mut damage): (Rainflow, TraceDamage)| {
            rainflow.count_residue(seconds, &mut |cycle| damage.add(&self.law, cycle));
            damage
        };
        self.blocks.into_iter().map(with_residue).collect()
    }
}
