//! The interface that a sampled model implements, and the loop that runs one batch of its trials.
use super::draws::{DrawSource, Sampler};
use super::plan::Design;
use super::tail::{FailureProcess, TailSampler};
use super::tally::{Moments, Tally};
use serde::{Deserialize, Serialize};
use wide::u32x4;

/// Draws processed at a time: few enough to stay in the L1 cache.
const BLOCK_DRAWS: usize = 2048;

/// Maps uniform random draws to a chip's lifetime.
pub trait Simulation: Send + Sync {
    /// Returns the number of draws per trial. The most influential draws should come first.
    fn dimensions(&self) -> usize;

    /// Whether the lifetime is a smooth enough function of the draws to benefit from quasi-Monte Carlo.
    fn suits_sobol(&self) -> bool {
        true
    }

    /// Returns the estimated nanoseconds per trial, which sizes the batches. It must be deterministic, not timed.
    fn cost(&self) -> f64;

    /// Returns the number of extra outputs, besides the lifetime, that are averaged over the trials.
    fn extras(&self) -> usize {
        0
    }

    /// Runs `lives.len()` trials, each on its row of `draws`, and adds their extra outputs to `extras`.
    /// Every lifetime must be positive and finite.
    fn simulate(&self, draws: &[u32x4], lives: &mut [f64], extras: &mut [f64]);

    /// Like `simulate`, but also writes each trial's unbiased MTTF estimate to `means`, variance-reduced if possible.
    fn simulate_with_means(&self, draws: &[u32x4], lives: &mut [f64], means: &mut [f64], extras: &mut [f64]) {
        self.simulate(draws, lives, extras);
        means.copy_from_slice(lives);
    }

    /// Whether rare failures can occur far earlier than the rest, so that a small sample may miss them entirely.
    fn has_sudden_deaths(&self) -> bool {
        false
    }
}

/// Specifies one batch of trials: everything that its result depends on, apart from the scenario.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Batch {
    /// Which of the model's simulations to run.
    pub key: u32,
    pub(super) seed: u64,
    pub(super) sampler: Sampler,
    pub(super) group_size: u32,
    pub(super) first_group: u64,
    pub(super) trials: u64,
    pub(super) is_plain: bool,
    pub(crate) design: Option<Design>,
    /// Present if the batch uses importance sampling.
    pub(crate) tail_sampler: Option<TailSampler>,
}

/// Runs one batch. Survivors are counted exactly, without binning, at each of `sorted_times`.
pub fn run_batch(simulation: &dyn Simulation, batch: &Batch, sorted_times: &[f64]) -> Tally {
    let dimensions = simulation.dimensions();
    let group_size = batch.group_size as usize;
    let block = match batch.sampler {
        Sampler::Plain => (BLOCK_DRAWS / dimensions).max(1),
        Sampler::Sobol => (BLOCK_DRAWS / dimensions).next_multiple_of(4),
    }
    .min(group_size);
    let mut source = DrawSource::new(batch.sampler, dimensions, batch.group_size);
    let mut draws = vec![u32x4::ZERO; (block * dimensions).div_ceil(4)];
    let (mut group_lives, mut means) = (vec![0.0; group_size], vec![0.0; group_size]);
    let mut tally = Tally {
        survivors: vec![0; sorted_times.len() + 1],
        extras: vec![0.0; simulation.extras()],
        ..Tally::default()
    };

    for (group, done) in (batch.first_group..).zip((0..batch.trials).step_by(group_size)) {
        let lives = &mut group_lives[..(batch.trials - done).min(group_size as u64) as usize];
        source.start_group(batch.seed, group);
        let means = &mut means[..lives.len()];
        for (lives, means) in lives.chunks_mut(block).zip(means.chunks_mut(block)) {
            source.fill(&mut draws);
            let draws = &draws[..(lives.len() * dimensions).div_ceil(4)];
            if batch.is_plain {
                simulation.simulate(draws, lives, &mut tally.extras);
            } else {
                simulation.simulate_with_means(draws, lives, means, &mut tally.extras);
            }
        }
        let life_moments = Moments::of(lives);
        let mean_moments = if batch.is_plain { life_moments } else { Moments::of(means) };
        tally.lives.merge(life_moments);
        tally.means.merge(mean_moments);
        tally.group_means.merge(Moments { squares: 0.0, ..mean_moments });
        tally.groups += 1;
        if batch.design.is_none() {
            tally.histogram.add(lives);
        }
        if !sorted_times.is_empty() {
            for life in lives {
                tally.survivors[sorted_times.partition_point(|time| time < life)] += 1;
            }
        }
    }
    tally
}

/// Runs one batch of importance sampling.
pub(crate) fn run_tail_batch(
    process: &dyn FailureProcess,
    sampler: &TailSampler,
    batch: &Batch,
    sorted_times: &[f64],
) -> Tally {
    let group_size = u64::from(batch.group_size);
    let groups = batch.trials.div_ceil(group_size);
    let mut streams = (0..groups)
        .map(|group| (batch.first_group + group, group_size.min(batch.trials - group * group_size)));
    Tally {
        weighted: sampler.sample(process, batch.seed, &mut streams, sorted_times),
        lives: Moments { weight: batch.trials as f64, ..Moments::default() },
        groups,
        ..Tally::default()
    }
}
