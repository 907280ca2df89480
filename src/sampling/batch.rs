use super::draws::{Draws, Sampler};
use super::recipe::Design;
use super::tail::{Proposal, TiltedLives, WeightedLives};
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

    /// The same, and for each life a figure with the same mean and, where the model knows one, less variance.
    fn simulate_with_means(&self, draws: &[u32x4], lives: &mut [f64], means: &mut [f64], extras: &mut [f64]) {
        self.simulate(draws, lives, extras);
        means.copy_from_slice(lives);
    }

    /// Whether a few chips may die far sooner than the rest, so that a small sample can lack them all.
    fn has_sudden_deaths(&self) -> bool {
        false
    }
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
    pub(super) is_plain: bool,
    pub(crate) design: Option<Design>,
    /// If the lives are to be tilted.
    pub(crate) proposal: Option<Proposal>,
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
    let (mut group_lives, mut means) = (vec![0.0; group_size], vec![0.0; group_size]);
    let mut tally = Tally {
        outlasting: vec![0; sorted_times.len() + 1],
        extras: vec![0.0; simulation.extras()],
        ..Tally::default()
    };

    for (group, done) in (ticket.first_group..).zip((0..ticket.trials).step_by(group_size)) {
        let lives = &mut group_lives[..(ticket.trials - done).min(group_size as u64) as usize];
        source.start_group(ticket.seed, group);
        let means = &mut means[..lives.len()];
        for (lives, means) in lives.chunks_mut(block).zip(means.chunks_mut(block)) {
            source.fill(&mut draws);
            let draws = &draws[..(lives.len() * dimensions).div_ceil(4)];
            if ticket.is_plain {
                simulation.simulate(draws, lives, &mut tally.extras);
            } else {
                simulation.simulate_with_means(draws, lives, means, &mut tally.extras);
            }
        }
        let of_lives = Moments::of(lives);
        let of_means = if ticket.is_plain { of_lives } else { Moments::of(means) };
        tally.lives.merge(of_lives);
        tally.means.merge(of_means);
        tally.group_means.merge(Moments { squares: 0.0, ..of_means });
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

/// Runs one batch of lives drawn from a `proposal`.
pub(crate) fn run_tilted_batch(
    lives: &dyn TiltedLives,
    proposal: &Proposal,
    ticket: &Ticket,
    sorted_times: &[f64],
) -> Tally {
    let (mut tally, mut drawn) = (Tally::default(), WeightedLives::default());
    for (group, done) in (ticket.first_group..).zip((0..ticket.trials).step_by(ticket.group_size as usize)) {
        let trials = (ticket.trials - done).min(ticket.group_size.into());
        drawn.sample(lives, proposal, (ticket.seed, group), trials, sorted_times);
        tally.groups += 1;
    }
    tally.weighted.merge(drawn);
    tally.lives.weight = ticket.trials as f64;
    tally
}
