//! Uniform 32-bit random draws, one row per trial.

use super::sobol::ScrambledSobol;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};
use serde::{Deserialize, Serialize};
use wide::{f64x4, u32x4};

/// The source of the random draws.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub enum Sampler {
    /// Independent pseudo-random trials (plain Monte Carlo).
    Plain,
    /// Sobol points, scrambled independently for each group of trials (randomised quasi-Monte Carlo).
    Sobol,
}

pub(super) enum DrawSource {
    Plain(Xoshiro256PlusPlus),
    Sobol(ScrambledSobol),
}

fn seeded_rng(seed: u64, group: u64) -> Xoshiro256PlusPlus {
    // Mixing the seed first keeps (seed, group + 1) distinct from (seed + 1, group).
    Xoshiro256PlusPlus::seed_from_u64(Xoshiro256PlusPlus::seed_from_u64(seed).next_u64() ^ group)
}

impl DrawSource {
    pub fn new(sampler: Sampler, dimensions: usize, group_size: u32) -> Self {
        match sampler {
            Sampler::Plain => Self::Plain(seeded_rng(0, 0)),
            Sampler::Sobol => Self::Sobol(ScrambledSobol::new(dimensions, group_size)),
        }
    }

    pub fn start_group(&mut self, seed: u64, group: u64) {
        match self {
            Self::Plain(random) => *random = seeded_rng(seed, group),
            Self::Sobol(points) => points.restart(&mut seeded_rng(seed, group)),
        }
    }

    pub fn fill(&mut self, draws: &mut [u32x4]) {
        match self {
            Self::Plain(random) => {
                // A local copy of the generator stays in registers throughout the loop.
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

/// Returns the draws for example trial `number`, which is displayed but not included in the statistics.
pub fn independent_draws(seed: u64, number: u64, dimensions: usize) -> Vec<u32x4> {
    let mut draws = vec![u32x4::ZERO; dimensions.div_ceil(4)];
    DrawSource::Plain(seeded_rng(seed, !number)).fill(&mut draws);
    draws
}

/// Maps a draw to the open interval (0, 1).
#[inline]
pub fn to_unit_interval(draw: u32) -> f64 {
    (f64::from(draw) + 0.5) / 4_294_967_296.0
}

/// Maps each draw to an exponential variate with mean 1.
pub fn exponentials(draws: &[u32x4]) -> Vec<f64x4> {
    // Two passes, so that the compiler vectorises the first.
    let mut values = vec![f64x4::ZERO; draws.len()];
    let plain = bytemuck::cast_slice_mut::<_, f64>(&mut values).iter_mut().zip(bytemuck::cast_slice(draws));
    plain.for_each(|(value, &draw)| *value = to_unit_interval(draw));
    values.iter_mut().for_each(|value| *value = -value.ln());
    values
}

/// A per-trial random number generator, for simulations that need an unpredictable number of draws.
pub struct Stream(Xoshiro256PlusPlus);

impl Stream {
    /// Number of draws needed to seed one stream.
    pub const DIMENSIONS: usize = 2;

    /// Creates a stream. Different pairs of `seed` and `number` give independent streams.
    pub fn new(seed: u64, number: u64) -> Self {
        Self(seeded_rng(seed, number))
    }

    /// Returns one stream per trial, seeded from that trial's row of `draws`.
    pub fn for_trials(draws: &[u32x4]) -> impl Iterator<Item = Self> {
        bytemuck::cast_slice(draws).iter().map(|&seed| Self(Xoshiro256PlusPlus::seed_from_u64(seed)))
    }

    /// Returns `vectors` vectors of four draws each.
    pub(crate) fn draws(&mut self, vectors: usize) -> Vec<u32x4> {
        let mut draws = vec![u32x4::ZERO; vectors];
        bytemuck::cast_slice_mut(&mut draws).fill_with(|| self.0.next_u64());
        draws
    }

    /// Returns a uniform variate in the open interval (0, 1).
    pub fn uniform(&mut self) -> f64 {
        ((self.0.next_u64() >> 12) as f64 + 0.5) / (1u64 << 52) as f64
    }

    /// Draws an index with these `probabilities`, or `None` with the probability that they leave.
    pub(crate) fn choose(&mut self, mut probabilities: impl Iterator<Item = f64>) -> Option<usize> {
        let mut remaining = self.uniform();
        probabilities.position(|probability| {
            remaining -= probability;
            remaining < 0.0
        })
    }

    /// Returns an exponential variate with mean 1.
    pub fn exponential(&mut self) -> f64 {
        -libm::log(self.uniform())
    }
}
