//! Simulates a tiled chip's lifetime. After each block failure, power is redistributed and temperatures are updated.

use super::counts::{Counts, FailureCause, GRID_POINTS, STATISTIC_COUNT};
use super::loads::MissionLoads;
use super::state::{ChipState, CoreStatus};
use crate::models::die::{Part, TiledDie};
use crate::numeric::add_scaled;
use crate::physics::life::LifeLaw;
use crate::physics::weibull::{conditional_mean_life, total_hazard};
use crate::sampling::Simulation;
use wide::{f64x4, u32x4};

/// Points per doubling of the logarithmic time grid, which starts far below the typical first failure.
const STEPS_PER_DOUBLING: f64 = 16.0;
const DOUBLINGS_BELOW: f64 = 8.0;
/// The time to the next failure when nothing wears, in years.
const NEVER: f64 = 1e100;

#[derive(Clone, Copy)]
pub struct BlockFailure {
    /// The time until the failure, in years.
    pub time_to_failure: f64,
    pub block: usize,
    /// Whether the block fails immediately, from thermal runaway or a temperature outside the models' range.
    overheated: bool,
}

impl BlockFailure {
    pub fn overheating(block: usize) -> Self {
        Self { time_to_failure: 0.0, block, overheated: true }
    }

    /// Returns whether this is a random wear-out failure, as opposed to overheating or the absence of any wear.
    pub fn is_wear_out(&self) -> bool {
        !self.overheated && self.time_to_failure < NEVER
    }
}

/// A callback that receives the time of a failure, the failure, and the resulting state.
pub type OnFailure<'f, 'a> = &'f mut dyn FnMut(f64, BlockFailure, &ChipState<'a>);

/// A trial in progress.
pub struct Trial<'a> {
    pub state: ChipState<'a>,
    pub time: f64,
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

    /// Returns the next unit (a block under one mechanism) to wear out at these `rates`, and its block's failure.
    #[inline]
    pub fn next_wear_out(&self, remaining: &[f64], rates: &[f64]) -> (usize, BlockFailure) {
        let (mut time_to_failure, mut first) = (NEVER, 0);
        for (unit, (rate, remaining)) in rates.iter().zip(remaining).enumerate() {
            // Rounding may leave a switched-off block with a slightly negative remaining life.
            if *remaining < time_to_failure * rate && *rate > 0.0 {
                (time_to_failure, first) = (remaining.max(0.0) / rate, unit);
            }
        }
        (
            first,
            BlockFailure {
                time_to_failure,
                block: first / self.die.wear.mechanism_count(),
                overheated: false,
            },
        )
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
        let (mut trial, mut rates) = (self.new_trial(), vec![0.0; remaining.len()]);
        loop {
            let failure = match trial.state.compute_rates(&mut rates) {
                Some(block) => BlockFailure::overheating(block),
                None => self.next_wear_out(remaining, &rates).1,
            };
            add_scaled(remaining, &rates, -failure.time_to_failure);
            add_scaled(bytemuck::cast_slice_mut(wear), &rates, failure.time_to_failure);
            let chip_failure = self.apply(&mut trial, failure);
            on_failure(trial.time, failure, &trial.state);
            if let Some(chip_failure) = chip_failure {
                return chip_failure;
            }
        }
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

    /// Advances a trial to a block's `failure`, and returns the chip's failure if that follows.
    pub fn apply(
        &self,
        Trial { state, time, wear_outs, overheated }: &mut Trial<'a>,
        failure: BlockFailure,
    ) -> Option<ChipFailure> {
        *time += failure.time_to_failure;
        *overheated |= failure.overheated;
        // A trial that ends because nothing wears has no conditional mean, which a count of 0 signals.
        *wear_outs =
            if failure.time_to_failure < NEVER { *wear_outs + usize::from(!failure.overheated) } else { 0 };
        let part = self.die.block_parts[failure.block];
        state.fail(part);
        let cause = if part == Part::Shared {
            FailureCause::SharedBlock
        } else if state.working >= self.required && failure.time_to_failure < NEVER {
            return None;
        } else if state.working + state.count(CoreStatus::Disconnected) >= self.required {
            FailureCause::SplitNetwork
        } else {
            FailureCause::TooFewCores
        };
        let time = time.max(1e-30 * self.time_scale);
        Some(ChipFailure { time, cause, overheated: *overheated, wear_outs: *wear_outs })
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
