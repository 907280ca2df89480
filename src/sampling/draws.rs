//! Uniform draws of 32 bits, a row for each trial.

use super::sobol::ScrambledSobol;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};
use serde::{Deserialize, Serialize};
use wide::{f64x4, u32x4};

/// Where the draws come from.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub enum Sampler {
    /// Independent trials.
    Plain,
    /// Sobol points, scrambled afresh for each group of trials.
    Sobol,
}

pub(super) enum Draws {
    Plain(Xoshiro256PlusPlus),
    Sobol(ScrambledSobol),
}

fn stream(seed: u64, group: u64) -> Xoshiro256PlusPlus {
    // Mixing the seed first keeps (seed, group + 1) apart from (seed + 1, group).
    Xoshiro256PlusPlus::seed_from_u64(Xoshiro256PlusPlus::seed_from_u64(seed).next_u64() ^ group)
}

impl Draws {
    pub fn new(sampler: Sampler, dimensions: usize, group_size: u32) -> Self {
        match sampler {
            Sampler::Plain => Self::Plain(stream(0, 0)),
            Sampler::Sobol => Self::Sobol(ScrambledSobol::new(dimensions, group_size)),
        }
    }

    pub fn start_group(&mut self, seed: u64, group: u64) {
        match self {
            Self::Plain(random) => *random = stream(seed, group),
            Self::Sobol(points) => points.restart(&mut stream(seed, group)),
        }
    }

    pub fn fill(&mut self, draws: &mut [u32x4]) {
        match self {
            Self::Plain(random) => {
                // A copy on the stack stays in registers through the loop.
                let mut local = random.clone();
                for pair in bytemuck::cast_slice_mut::<_, u64>(draws) {
                    *pair = local.next_u64();
                }
                *random = local;
            }
            Self::Sobol(points) => points.fill(draws),
        }
    }
}

/// The draws of one trial that is shown and not counted. `number` picks the trial.
pub fn independent_draws(seed: u64, number: u64, dimensions: usize) -> Vec<u32x4> {
    let mut draws = vec![u32x4::ZERO; dimensions.div_ceil(4)];
    Draws::Plain(stream(seed, !number)).fill(&mut draws);
    draws
}

/// A draw as a number strictly between 0 and 1.
#[inline]
pub fn unit(draw: u32) -> f64 {
    (f64::from(draw) + 0.5) / 4_294_967_296.0
}

/// Each draw as an exponential variable of mean 1.
pub fn exponentials(draws: &[u32x4]) -> Vec<f64x4> {
    // Two passes: the first is vectorised by the compiler.
    let mut values = vec![f64x4::ZERO; draws.len()];
    let plain = bytemuck::cast_slice_mut::<_, f64>(&mut values).iter_mut().zip(bytemuck::cast_slice(draws));
    plain.for_each(|(value, &draw)| *value = unit(draw));
    values.iter_mut().for_each(|value| *value = -value.ln());
    values
}

/// A trial's own generator, for a simulation that cannot know how many draws it will take.
pub struct Stream(Xoshiro256PlusPlus);

impl Stream {
    /// The draws that seed one.
    pub const DIMENSIONS: usize = 2;

    /// Each seed and number give an independent stream.
    pub fn new(seed: u64, number: u64) -> Self {
        Self(stream(seed, number))
    }

    /// One for each trial's row of draws.
    pub fn for_trials(draws: &[u32x4]) -> impl Iterator<Item = Self> {
        bytemuck::cast_slice(draws).iter().map(|&seed| Self(Xoshiro256PlusPlus::seed_from_u64(seed)))
    }

    /// So many fours of draws.
    pub(crate) fn draws(&mut self, fours: usize) -> Vec<u32x4> {
        let mut draws = vec![u32x4::ZERO; fours];
        bytemuck::cast_slice_mut(&mut draws).fill_with(|| self.0.next_u64());
        draws
    }

    /// Strictly between 0 and 1.
    pub fn uniform(&mut self) -> f64 {
        ((self.0.next_u64() >> 12) as f64 + 0.5) / (1u64 << 52) as f64
    }

    /// Of mean 1.
    pub fn exponential(&mut self) -> f64 {
        -libm::log(self.uniform())
    }
}
