//! Damage from swings of temperature: Coffin and Manson's law for each cycle, summed by Miner's rule.

use crate::numeric::rainflow::{Cycle, Rainflow};
use crate::numeric::special::power;

/// In seconds. Published constants come from swings of a minute or more.
const FAST_SWING: f64 = 59.9;
/// In kelvin, so that a swing of just the threshold counts in any unit.
const ROUNDING: f64 = 1e-9;

/// The die lasts on average `cycles` cycles of `swing` kelvin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fatigue {
    pub cycles: f64,
    pub swing: f64,
    pub exponent: f64,
    /// Smaller swings do not count.
    pub threshold: f64,
}

impl Fatigue {
    /// The share of a mean life that one cycle of so many `kelvin` takes.
    pub fn damage(&self, kelvin: f64) -> f64 {
        if kelvin <= 0.0 || kelvin + ROUNDING < self.threshold {
            return 0.0;
        }
        power(kelvin / self.swing, self.exponent) / self.cycles
    }
}

/// What one round of a trace does to one block.
#[derive(Clone, Copy, Debug, Default)]
pub struct TraceDamage {
    pub all: f64,
    /// The part of that from swings that take under a minute.
    pub fast: f64,
}

impl TraceDamage {
    fn add(&mut self, law: &Fatigue, Cycle { range, duration }: Cycle) {
        let damage = law.damage(range);
        self.all += damage;
        self.fast += if duration < FAST_SWING { damage } else { 0.0 };
    }
}

/// Counts every block's cycles as a trace goes round.
pub struct CycleCounter {
    law: Fatigue,
    blocks: Vec<(Rainflow, TraceDamage)>,
}

impl CycleCounter {
    pub fn new(law: Fatigue, blocks: usize) -> Self {
        Self { law, blocks: vec![Default::default(); blocks] }
    }

    /// `temperature` gives each block's at so many `seconds`, from any zero.
    pub fn add(&mut self, seconds: f64, temperature: &dyn Fn(usize) -> f64) {
        for (block, (rainflow, damage)) in self.blocks.iter_mut().enumerate() {
            rainflow.add(seconds, temperature(block), &mut |cycle| damage.add(&self.law, cycle));
        }
    }

    /// Each block's damage, for a trace that lasts so many `seconds`.
    pub fn finish(self, seconds: f64) -> Vec<TraceDamage> {
        let closed = |(rainflow, mut damage): (Rainflow, TraceDamage)| {
            rainflow.close(seconds, &mut |cycle| damage.add(&self.law, cycle));
            damage
        };
        self.blocks.into_iter().map(closed).collect()
    }
}
