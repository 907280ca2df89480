//! One tiled chip's life: blocks wear until one fails, and then power moves and the temperatures change.

use super::counts::{COUNTED_TIMES, Counts, Ending, FIGURES};
use super::state::{Core, State};
use super::tiled_chip::TiledChip;
use crate::physics::life::LifeLaw;
use crate::sampling::Simulation;
use wide::u32x4;

/// The working cores are counted at times that double in this many steps, from far below the first failure.
const STEPS_PER_DOUBLING: f64 = 16.0;
const DOUBLINGS_BELOW: f64 = 8.0;
/// In years: the wait for a failure when nothing wears.
const NEVER: f64 = 1e100;

struct Failure {
    /// In years from now.
    wait: f64,
    block: usize,
    /// Whether the block fails at once, in a runaway or for being too hot for the formulas.
    overheated: bool,
}

pub struct Death {
    /// In years.
    pub time: f64,
    pub ending: Ending,
    pub overheated: bool,
}

/// The lives of chips that start in one state.
pub struct Lives<'a> {
    chip: &'a TiledChip,
    pub fresh: State<'a>,
    required: usize,
    /// About when the first block fails, in years.
    typical: f64,
}

impl<'a> Lives<'a> {
    pub fn new(chip: &'a TiledChip, fresh: State<'a>, required: usize, typical: f64) -> Self {
        Self { chip, fresh, required, typical }
    }

    pub fn counted_time(&self, step: usize) -> f64 {
        self.typical * libm::exp2(step as f64 / STEPS_PER_DOUBLING - DOUBLINGS_BELOW)
    }

    /// The first counted time that is not before `time`.
    fn step_of(&self, time: f64) -> usize {
        (((libm::log2(time / self.typical) + DOUBLINGS_BELOW) * STEPS_PER_DOUBLING).ceil() as usize)
            .min(COUNTED_TIMES - 1)
    }

    pub fn law(&self) -> LifeLaw {
        LifeLaw::Weibull { shape: self.chip.shape }
    }

    /// Fills `rates` for this state, and finds the block that they wear out first.
    #[inline]
    fn next_failure(&self, state: &State, left: &[f64], rates: &mut [f64]) -> Failure {
        let chip = self.chip;
        if state.runs_away {
            return Failure { wait: 0.0, block: state.hottest_block(), overheated: true };
        }
        let mut next = Failure { wait: NEVER, block: 0, overheated: false };
        let blocks =
            rates.chunks_exact_mut(chip.causes).zip(left.chunks_exact(chip.causes)).zip(state.rises());
        for (block, ((rates, left), rise)) in blocks.enumerate() {
            if !state.running[chip.sources[block]] {
                rates.fill(0.0);
            } else if !chip.find_rates(block, rise, rates) {
                next = Failure { wait: 0.0, block, overheated: true };
            } else {
                for (rate, left) in rates.iter().zip(left) {
                    if *left < next.wait * rate {
                        (next.wait, next.block) = (left.max(0.0) / rate, block);
                    }
                }
            }
        }
        next
    }

    /// `left` has the life at scale 1 of every block under every cause. `on_failure` gets the time, the block, and the
    /// state that follows.
    pub fn live(&self, left: &mut [f64], on_failure: &mut dyn FnMut(f64, usize, &State<'a>)) -> Death {
        let mut state = self.fresh.clone();
        let mut rates = vec![0.0; left.len()];
        let (mut time, mut overheated) = (0.0, false);
        loop {
            let failure = self.next_failure(&state, left, &mut rates);
            left.iter_mut().zip(&rates).for_each(|(left, rate)| *left -= failure.wait * rate);
            time += failure.wait;
            overheated |= failure.overheated;
            let source = self.chip.sources[failure.block];
            let is_shared = source == 2 * state.cores.len();
            if !is_shared {
                state.fail(source);
            }
            on_failure(time, failure.block, &state);
            let ending = if is_shared {
                Ending::SharedBlock
            } else if state.working >= self.required && failure.wait < NEVER {
                continue;
            } else if state.working + state.count(Core::CutOff) >= self.required {
                Ending::SplitNetwork
            } else {
                Ending::TooFewCores
            };
            return Death { time: time.max(1e-30 * self.typical), ending, overheated };
        }
    }
}

impl Simulation for Lives<'_> {
    fn dimensions(&self) -> usize {
        self.chip.sources.len() * self.chip.causes
    }

    fn cost(&self) -> f64 {
        let for_each_failure =
            if self.chip.leakage.is_some() { 150.0 + self.fresh.cores.len() as f64 } else { 6.0 };
        self.dimensions() as f64
            * (30.0 + for_each_failure * (self.fresh.cores.len() + 1 - self.required) as f64)
    }

    fn extras(&self) -> usize {
        FIGURES
    }

    fn simulate(&self, draws: &[u32x4], lives: &mut [f64], extras: &mut [f64]) {
        let mut unit_lives = self.law().draw(draws);
        let rows = bytemuck::cast_slice_mut(&mut unit_lives).chunks_exact_mut(self.dimensions());
        let mut counts = Counts(extras);
        for (life, left) in lives.iter_mut().zip(rows) {
            let mut working = self.fresh.working;
            let death = self.live(left, &mut |time, _, state| {
                counts.lose_cores(self.step_of(time), working - state.working);
                working = state.working;
            });
            let last_step = self.step_of(death.time);
            counts.lose_cores(last_step, working);
            counts.lose_chip(last_step, death.ending, death.overheated);
            *life = death.time;
        }
    }
}
