use super::draws::{Draws, Sampler};
use super::recipe::Design;
use super::tally::{Moments, Tally};
use serde::{Deserialize, Serialize};
use wide::u32x4;

/// Draws handled at a time: few enough to stay in the first-level cache.
const BLOCK_DRAWS: usize = 2048;

/// A way to turn uniform draws into a chip's life.
pub trait Simulation: Send + Sync {
    /// How many draws a trial takes. The most influential should come first.
    fn dimensions(&self) -> usize;

    /// Whether lives change gradually enough with the draws to gain from evenly spread ones.
    fn suits_sobol(&self) -> bool {
        true
    }

    /// Roughly how many nanoseconds a trial takes. It sizes the batches, and must not come from a clock.
    fn cost(&self) -> f64;

    /// How many figures, besides the life, are averaged over the trials.
    fn extras(&self) -> usize {
        0
    }

    /// Runs `lives.len()` trials, each on its row of `draws`, and adds their other figures to `extras`.
    /// Every life is positive and finite.
    fn simulate(&self, draws: &[u32x4], lives: &mut [f64], extras: &mut [f64]);
}

/// All that one batch depends on, apart from the scenario.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Ticket {
    /// Which of the model's simulations to run.
    pub key: u32,
    pub(super) seed: u64,
    pub(super) sampler: Sampler,
    pub(super) group_size: u32,
    pub(super) first_group: u64,
    pub(super) trials: u64,
    pub(crate) design: Option<Design>,
}

/// Runs one batch. `sorted_times` are those at which survivors are counted exactly.
pub fn run_batch(simulation: &dyn Simulation, ticket: &Ticket, sorted_times: &[f64]) -> Tally {
    let dimensions = simulation.dimensions();
    let group_size = ticket.group_size as usize;
    let block = match ticket.sampler {
        Sampler::Plain => (BLOCK_DRAWS / dimensions).max(1),
        Sampler::Sobol => (BLOCK_DRAWS / dimensions).next_multiple_of(4),
    }
    .min(group_size);
    let mut source = Draws::new(ticket.sampler, dimensions, ticket.group_size);
    let mut draws = vec![u32x4::ZERO; (block * dimensions).div_ceil(4)];
    let mut group_lives = vec![0.0; group_size];
    let mut tally = Tally {
        outlasting: vec![0; sorted_times.len() + 1],
        extras: vec![0.0; simulation.extras()],
        ..Tally::default()
    };

    for (group, done) in (ticket.first_group..).zip((0..ticket.trials).step_by(group_size)) {
        let lives = &mut group_lives[..(ticket.trials - done).min(group_size as u64) as usize];
        source.start_group(ticket.seed, group);
        for lives in lives.chunks_mut(block) {
            source.fill(&mut draws);
            simulation.simulate(&draws[..(lives.len() * dimensions).div_ceil(4)], lives, &mut tally.extras);
        }
        let moments = Moments::of(lives);
        tally.lives.merge(moments);
        tally.group_means.merge(Moments { squares: 0.0, ..moments });
        tally.groups += 1;
        if ticket.design.is_none() {
            tally.histogram.add(lives);
        }
        if !sorted_times.is_empty() {
            for life in lives {
                tally.outlasting[sorted_times.partition_point(|time| time < life)] += 1;
            }
        }
    }
    tally
}
