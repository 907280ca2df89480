//! Simulates a tiled chip's lifetime. After each block failure, power is redistributed and temperatures are updated.

use super::counts::{Counts, FailureCause, GRID_POINTS, STATISTIC_COUNT};
use super::loads::MissionLoads;
use super::state::{ChipState, CoreStatus};
use crate::models::die::{Part, TiledDie};
use crate::numeric::add_scaled;
use crate::physics::life::LifeLaw;
use crate::physics::weibull_units::total_hazard;
use crate::sampling::Simulation;
use crate::sampling::tail::conditional_mean_life;
use wide::{f64x4, u32x4};

/// Points per doubling of the logarithmic time grid, which starts far below the typical first failure.
const STEPS_PER_DOUBLING: f64 = 16.0;
const DOUBLINGS_BELOW: f64 = 8.0;
/// The time to the next failure when nothing wears, in years.
const NEVER: f64 = 1e100;

#[derive(Clone, Copy)]
pub struct BlockFailure {
    /// The time until the failure, in years.
    time_to_failure: f64,
    pub block: usize,
    /// Whether the block fails immediately, from thermal runaway or a temperature outside the models' range.
    overheated: bool,
}

impl BlockFailure {
    /// Returns whether this is a random wear-out failure, as opposed to overheating or the absence of any wear.
    pub fn is_wear_out(&self) -> bool {
        !self.overheated && self.time_to_failure < NEVER
    }
}

/// A callback that receives the time of a failure, the failure, and the resulting state.
pub type OnFailure<'f, 'a> = &'f mut dyn FnMut(f64, BlockFailure, &ChipState<'a>);

/// A trial in progress.
pub struct Trial<'a> {
    state: ChipState<'a>,
    time: f64,
    wear_outs: usize,
    overheated: bool,
}

pub enum Event {
    CoresLost { time: f64, cores: usize },
    ChipFailed(ChipFailure),
}

pub struct ChipFailure {
    /// In years.
    pub time: f64,
    pub cause: FailureCause,
    pub overheated: bool,
    /// The number of blocks that wore out.
    pub wear_outs: usize,
}

/// The lifetime simulation for chips with a given initial state.
pub struct TiledSimulation<'a> {
    pub die: &'a TiledDie,
    pub mission: &'a MissionLoads,
    pub initial_state: ChipState<'a>,
    pub required: usize,
    /// The typical time to the first block failure, in years.
    pub time_scale: f64,
}

impl<'a> TiledSimulation<'a> {
    pub fn grid_time(&self, step: usize) -> f64 {
        self.time_scale * libm::exp2(step as f64 / STEPS_PER_DOUBLING - DOUBLINGS_BELOW)
    }

    /// Returns the index of the first grid point at or after `time`.
    fn grid_index(&self, time: f64) -> usize {
        (((libm::log2(time / self.time_scale) + DOUBLINGS_BELOW) * STEPS_PER_DOUBLING).ceil() as usize)
            .min(GRID_POINTS - 1)
    }

    pub fn distribution(&self) -> LifeLaw {
        LifeLaw::Weibull { shape: self.die.wear.shape }
    }

    /// Writes the wear rates of `state` to `rates`, and returns the next block failure.
    #[inline]
    fn next_failure(&self, state: &ChipState, remaining: &[f64], rates: &mut [f64]) -> BlockFailure {
        if let Some(block) = state.compute_rates(rates) {
            return BlockFailure { time_to_failure: 0.0, block, overheated: true };
        }
        let (mut time_to_failure, mut first) = (NEVER, 0);
        for (unit, (rate, remaining)) in rates.iter().zip(remaining).enumerate() {
            // Rounding may leave a switched-off block with a slightly negative remaining life.
            if *remaining < time_to_failure * rate && *rate > 0.0 {
                (time_to_failure, first) = (remaining.max(0.0) / rate, unit);
            }
        }
        BlockFailure { time_to_failure, block: first / self.die.wear.mechanism_count(), overheated: false }
    }

    pub fn new_trial(&self) -> Trial<'a> {
        Trial { state: self.initial_state.clone(), time: 0.0, wear_outs: 0, overheated: false }
    }

    /// Simulates one lifetime. `remaining` holds the unit-scale lifetime of every block under every mechanism.
    pub fn run_trial(&self, remaining: &mut [f64], on_failure: OnFailure<'_, 'a>) -> ChipFailure {
        let mut wear = vec![f64x4::ZERO; remaining.len().div_ceil(4)];
        self.run_trial_with_wear(remaining, &mut wear, on_failure)
    }

    fn run_trial_with_wear(
        &self,
        remaining: &mut [f64],
        wear: &mut [f64x4],
        on_failure: OnFailure<'_, 'a>,
    ) -> ChipFailure {
        let chip_failure = self.advance(
            &mut self.new_trial(),
            usize::MAX,
            remaining,
            bytemuck::cast_slice_mut(wear),
            on_failure,
        );
        chip_failure.expect("an unlimited run ends in chip failure")
    }

    /// Simulates one lifetime per row of `draws`. Unless `means` is empty, also writes each trial's conditional mean.
    pub fn run_trials(
        &self,
        draws: &[u32x4],
        (lifetimes, means): (&mut [f64], &mut [f64]),
        on_event: &mut dyn FnMut(Event),
    ) {
        let mut unit_lifetimes = self.distribution().draw(draws);
        let rows = bytemuck::cast_slice_mut(&mut unit_lifetimes).chunks_exact_mut(self.dimensions());
        for (trial, (lifetime, remaining)) in lifetimes.iter_mut().zip(rows).enumerate() {
            let (mut wear, mut working) =
                (vec![f64x4::ZERO; remaining.len().div_ceil(4)], self.initial_state.working);
            let chip_failure = self.run_trial_with_wear(remaining, &mut wear, &mut |time, _, state| {
                on_event(Event::CoresLost { time, cores: working - state.working });
                working = state.working;
            });
            *lifetime = chip_failure.time;
            if let Some(mean) = means.get_mut(trial) {
                let shape = self.die.wear.shape;
                *mean = conditional_mean_life(
                    chip_failure.time,
                    chip_failure.wear_outs,
                    total_hazard(&wear, shape),
                    shape,
                );
            }
            on_event(Event::CoresLost { time: chip_failure.time, cores: working });
            on_event(Event::ChipFailed(chip_failure));
        }
    }

    /// Advances until the chip fails or `max_wear_outs` blocks have worn out. `remaining` is the remaining wear capacity
    /// of each block under each mechanism, and the wear incurred is added to `consumed`.
    pub fn advance(
        &self,
        Trial { state, time, wear_outs, overheated }: &mut Trial<'a>,
        max_wear_outs: usize,
        remaining: &mut [f64],
        consumed: &mut [f64],
        on_failure: OnFailure<'_, 'a>,
    ) -> Option<ChipFailure> {
        let mut rates = vec![0.0; remaining.len()];
        while *wear_outs < max_wear_outs {
            let failure = self.next_failure(state, remaining, &mut rates);
            add_scaled(remaining, &rates, -failure.time_to_failure);
            add_scaled(consumed, &rates, failure.time_to_failure);
            *time += failure.time_to_failure;
            *overheated |= failure.overheated;
            // A trial that ends because nothing wears has no conditional mean, which a count of 0 signals.
            *wear_outs = if failure.time_to_failure < NEVER {
                *wear_outs + usize::from(!failure.overheated)
            } else {
                0
            };
            let part = self.die.block_parts[failure.block];
            state.fail(part);
            on_failure(*time, failure, state);
            let cause = if part == Part::Shared {
                FailureCause::SharedBlock
            } else if state.working >= self.required && failure.time_to_failure < NEVER {
                continue;
            } else if state.working + state.count(CoreStatus::Disconnected) >= self.required {
                FailureCause::SplitNetwork
            } else {
                FailureCause::TooFewCores
            };
            let time = time.max(1e-30 * self.time_scale);
            return Some(ChipFailure { time, cause, overheated: *overheated, wear_outs: *wear_outs });
        }
        None
    }
}

impl Simulation for TiledSimulation<'_> {
    fn dimensions(&self) -> usize {
        self.die.block_parts.len() * self.die.wear.mechanism_count()
    }

    fn cost(&self) -> f64 {
        let has_leakage = self.die.leakage.is_some();
        let cost_per_mode = if has_leakage { 150.0 + self.initial_state.cores.len() as f64 } else { 6.0 };
        let cost_per_failure = cost_per_mode * self.mission.modes.len() as f64;
        self.dimensions() as f64
            * (30.0 + cost_per_failure * (self.initial_state.cores.len() + 1 - self.required) as f64)
    }

    fn extras(&self) -> usize {
        STATISTIC_COUNT
    }

    fn simulate(&self, draws: &[u32x4], lifetimes: &mut [f64], extras: &mut [f64]) {
        self.simulate_with_means(draws, lifetimes, &mut [], extras);
    }

    fn simulate_with_means(
        &self,
        draws: &[u32x4],
        lifetimes: &mut [f64],
        means: &mut [f64],
        extras: &mut [f64],
    ) {
        let mut counts = Counts(extras);
        self.run_trials(draws, (lifetimes, means), &mut |event| match event {
            Event::CoresLost { time, cores } => counts.record_core_loss(self.grid_index(time), cores),
            Event::ChipFailed(chip_failure) => counts.record_chip_failure(
                self.grid_index(chip_failure.time),
                chip_failure.cause,
                chip_failure.overheated,
            ),
        });
    }

    /// Early chip failures come from a shared block, or from routers that split the mesh.
    fn has_sudden_deaths(&self) -> bool {
        let mut blocks = self.die.block_parts.iter().zip(&self.die.wear.base_rates);
        self.required < self.die.tile_count()
            && blocks.any(|(part, &rate)| !matches!(part, Part::Core(_)) && rate > 0.0)
    }
}
