//! Simulates a tiled chip's lifetime. After each block failure, power is redistributed and temperatures are updated.

use super::counts::{COUNTED_TIMES, Counts, Ending, FIGURES};
use super::state::{Core, State};
use super::tiled_chip::TiledChip;
use crate::numeric::add_scaled;
use crate::physics::life::LifeLaw;
use crate::physics::wearing::total_hazard;
use crate::sampling::Simulation;
use crate::sampling::tail::mean_of_like_lives;
use wide::{f64x4, u32x4};

/// Points per doubling of the logarithmic time grid, which starts far below the typical first failure.
const STEPS_PER_DOUBLING: f64 = 16.0;
const DOUBLINGS_BELOW: f64 = 8.0;
/// The time to the next failure when nothing wears, in years.
const NEVER: f64 = 1e100;

#[derive(Clone, Copy)]
pub struct Failure {
    /// The time until the failure, in years.
    wait: f64,
    pub block: usize,
    /// Whether the block fails immediately, from thermal runaway or a temperature outside the models' range.
    overheated: bool,
}

impl Failure {
    /// Returns whether this is a random wear-out failure, as opposed to overheating or the absence of any wear.
    pub fn is_wear_out(&self) -> bool {
        !self.overheated && self.wait < NEVER
    }
}

/// A callback that receives the time of a failure, the failure, and the resulting state.
pub type OnFailure<'f, 'a> = &'f mut dyn FnMut(f64, Failure, &State<'a>);

/// A trial in progress.
pub struct Living<'a> {
    state: State<'a>,
    time: f64,
    worn_out: usize,
    overheated: bool,
}

pub enum Event {
    CoresLost { time: f64, cores: usize },
    Died(Death),
}

pub struct Death {
    /// In years.
    pub time: f64,
    pub ending: Ending,
    pub overheated: bool,
    /// The number of blocks that wore out.
    pub worn_out: usize,
}

/// The lifetime simulation for chips with a given initial state.
pub struct Lives<'a> {
    pub chip: &'a TiledChip,
    pub fresh: State<'a>,
    pub required: usize,
    /// The typical time to the first block failure, in years.
    typical: f64,
}

impl<'a> Lives<'a> {
    pub fn new(chip: &'a TiledChip, fresh: State<'a>, required: usize, typical: f64) -> Self {
        Self { chip, fresh, required, typical }
    }

    pub fn counted_time(&self, step: usize) -> f64 {
        self.typical * libm::exp2(step as f64 / STEPS_PER_DOUBLING - DOUBLINGS_BELOW)
    }

    /// Returns the index of the first grid point at or after `time`.
    fn step_of(&self, time: f64) -> usize {
        (((libm::log2(time / self.typical) + DOUBLINGS_BELOW) * STEPS_PER_DOUBLING).ceil() as usize)
            .min(COUNTED_TIMES - 1)
    }

    pub fn law(&self) -> LifeLaw {
        LifeLaw::Weibull { shape: self.chip.shape }
    }

    /// Writes the wear rates of `state` to `rates`, and returns the next block failure.
    #[inline]
    fn next_failure(&self, state: &State, left: &[f64], rates: &mut [f64]) -> Failure {
        if let Some(block) = state.find_rates(rates) {
            return Failure { wait: 0.0, block, overheated: true };
        }
        let (mut wait, mut first) = (NEVER, 0);
        for (unit, (rate, left)) in rates.iter().zip(left).enumerate() {
            // Rounding may leave a switched-off block with a slightly negative remaining life.
            if *left < wait * rate && *rate > 0.0 {
                (wait, first) = (left.max(0.0) / rate, unit);
            }
        }
        Failure { wait, block: first / self.chip.causes, overheated: false }
    }

    pub fn new_chip(&self) -> Living<'a> {
        Living { state: self.fresh.clone(), time: 0.0, worn_out: 0, overheated: false }
    }

    /// Simulates one lifetime. `left` holds the unit-scale lifetime of every block under every mechanism.
    pub fn live(&self, left: &mut [f64], on_failure: OnFailure<'_, 'a>) -> Death {
        let mut wears = vec![f64x4::ZERO; left.len().div_ceil(4)];
        self.live_and_wear(left, &mut wears, on_failure)
    }

    fn live_and_wear(&self, left: &mut [f64], wears: &mut [f64x4], on_failure: OnFailure<'_, 'a>) -> Death {
        let death =
            self.run(&mut self.new_chip(), usize::MAX, left, bytemuck::cast_slice_mut(wears), on_failure);
        death.expect("nothing stops it before its death")
    }

    /// Simulates one lifetime per row of `draws`. Unless `means` is empty, also writes each trial's conditional mean.
    pub fn live_all(
        &self,
        draws: &[u32x4],
        (lives, means): (&mut [f64], &mut [f64]),
        on_event: &mut dyn FnMut(Event),
    ) {
        let mut unit_lives = self.law().draw(draws);
        let rows = bytemuck::cast_slice_mut(&mut unit_lives).chunks_exact_mut(self.dimensions());
        for (trial, (life, left)) in lives.iter_mut().zip(rows).enumerate() {
            let (mut wears, mut working) = (vec![f64x4::ZERO; left.len().div_ceil(4)], self.fresh.working);
            let death = self.live_and_wear(left, &mut wears, &mut |time, _, state| {
                on_event(Event::CoresLost { time, cores: working - state.working });
                working = state.working;
            });
            *life = death.time;
            if let Some(mean) = means.get_mut(trial) {
                let shape = self.chip.shape;
                *mean = mean_of_like_lives(death.time, death.worn_out, total_hazard(&wears, shape), shape);
            }
            on_event(Event::CoresLost { time: death.time, cores: working });
            on_event(Event::Died(death));
        }
    }

    /// Advances until the chip fails or `most_worn_out` blocks have worn out. `left` is the remaining wear capacity
    /// of each block under each mechanism, and the wear incurred is added to `taken`.
    pub fn run(
        &self,
        Living { state, time, worn_out, overheated }: &mut Living<'a>,
        most_worn_out: usize,
        left: &mut [f64],
        taken: &mut [f64],
        on_failure: OnFailure<'_, 'a>,
    ) -> Option<Death> {
        let mut rates = vec![0.0; left.len()];
        while *worn_out < most_worn_out {
            let failure = self.next_failure(state, left, &mut rates);
            add_scaled(left, &rates, -failure.wait);
            add_scaled(taken, &rates, failure.wait);
            *time += failure.wait;
            *overheated |= failure.overheated;
            // A trial that ends because nothing wears has no conditional mean, which a count of 0 signals.
            *worn_out = if failure.wait < NEVER { *worn_out + usize::from(!failure.overheated) } else { 0 };
            let source = self.chip.sources[failure.block];
            let is_shared = source == 2 * state.cores.len();
            if !is_shared {
                state.fail(source);
            }
            on_failure(*time, failure, state);
            let ending = if is_shared {
                Ending::SharedBlock
            } else if state.working >= self.required && failure.wait < NEVER {
                continue;
            } else if state.working + state.count(Core::CutOff) >= self.required {
                Ending::SplitNetwork
            } else {
                Ending::TooFewCores
            };
            let time = time.max(1e-30 * self.typical);
            return Some(Death { time, ending, overheated: *overheated, worn_out: *worn_out });
        }
        None
    }
}

impl Simulation for Lives<'_> {
    fn dimensions(&self) -> usize {
        self.chip.sources.len() * self.chip.causes
    }

    fn cost(&self) -> f64 {
        let leaks = self.chip.loads[0].leakage.is_some();
        let for_each_mode = if leaks { 150.0 + self.fresh.cores.len() as f64 } else { 6.0 };
        let for_each_failure = for_each_mode * self.chip.modes.len() as f64;
        self.dimensions() as f64
            * (30.0 + for_each_failure * (self.fresh.cores.len() + 1 - self.required) as f64)
    }

    fn extras(&self) -> usize {
        FIGURES
    }

    fn simulate(&self, draws: &[u32x4], lives: &mut [f64], extras: &mut [f64]) {
        self.simulate_with_means(draws, lives, &mut [], extras);
    }

    fn simulate_with_means(&self, draws: &[u32x4], lives: &mut [f64], means: &mut [f64], extras: &mut [f64]) {
        let mut counts = Counts(extras);
        self.live_all(draws, (lives, means), &mut |event| match event {
            Event::CoresLost { time, cores } => counts.lose_cores(self.step_of(time), cores),
            Event::Died(death) => counts.lose_chip(self.step_of(death.time), death.ending, death.overheated),
        });
    }

    /// Early chip failures come from a shared block, or from routers that split the mesh.
    fn has_sudden_deaths(&self) -> bool {
        let tiles = self.fresh.cores.len();
        self.required < tiles
            && self
                .chip
                .sources
                .iter()
                .zip(&self.chip.wear_rates)
                .any(|(&source, &rate)| source >= tiles && rate > 0.0)
    }
}
