//! One tiled chip's life: blocks wear until one fails, and then power moves and the temperatures change.

use super::state::{Core, State};
use super::tiled_chip::TiledChip;
use crate::physics::life::LifeLaw;
use crate::sampling::Simulation;
use wide::u32x4;

/// The working cores are counted at times that double in this many steps, from far below the first failure.
const STEPS_PER_DOUBLING: f64 = 16.0;
const DOUBLINGS_BELOW: f64 = 8.0;
pub const COUNTED_TIMES: usize = 640;
/// The extras: each [`Ending`]'s count, the lives in which a block overheated, and then for each counted time the
/// working cores and the chips lost since the time before.
pub const OVERHEATED: usize = 3;
pub const LOSSES: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    TooFewCores,
    /// There would have been enough, with the cores that were cut off.
    SplitNetwork,
    SharedBlock,
}

pub struct Death {
    pub time: f64,
    pub ending: Ending,
    pub overheated: bool,
}

pub struct Lives<'a> {
    chip: &'a TiledChip,
    pub fresh: State<'a>,
    required: usize,
    /// About when the first block fails.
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

    /// `left` has the life at scale 1 of every block under every cause. `on_failure` gets the time, the block, and the
    /// state that follows.
    pub fn live(&self, left: &mut [f64], on_failure: &mut dyn FnMut(f64, usize, &State<'a>)) -> Death {
        let (chip, mut state) = (self.chip, self.fresh.clone());
        let mut rates = vec![0.0; left.len()];
        let (mut time, mut overheated) = (0.0, false);
        loop {
            let (mut wait, mut failing) = (1e100, 0);
            let blocks =
                rates.chunks_exact_mut(chip.causes).zip(left.chunks_exact(chip.causes)).zip(state.rises());
            for (block, ((rates, left), rise)) in blocks.enumerate() {
                if !state.running[chip.sources[block]] {
                    rates.fill(0.0);
                } else if !chip.find_rates(block, rise, rates) {
                    (wait, failing, overheated) = (0.0, block, true);
                } else {
                    for (rate, left) in rates.iter().zip(left) {
                        if *left < wait * rate {
                            (wait, failing) = (left.max(0.0) / rate, block);
                        }
                    }
                }
            }
            left.iter_mut().zip(&rates).for_each(|(left, rate)| *left -= wait * rate);
            time += wait;
            let (source, shared) = (chip.sources[failing], 2 * state.cores.len());
            if source < shared {
                state.fail(source);
            }
            on_failure(time, failing, &state);
            let ending = match state.working {
                _ if source == shared => Ending::SharedBlock,
                working if working >= self.required && wait < 1e100 => continue,
                working if working + state.count(Core::CutOff) >= self.required => Ending::SplitNetwork,
                _ => Ending::TooFewCores,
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
        self.dimensions() as f64 * (30.0 + 6.0 * (self.fresh.cores.len() + 1 - self.required) as f64)
    }

    fn extras(&self) -> usize {
        LOSSES + 2 * COUNTED_TIMES
    }

    fn simulate(&self, draws: &[u32x4], lives: &mut [f64], extras: &mut [f64]) {
        let mut unit_lives = self.law().draw(draws);
        for (life, left) in lives
            .iter_mut()
            .zip(bytemuck::cast_slice_mut(&mut unit_lives).chunks_exact_mut(self.dimensions()))
        {
            let mut working = self.fresh.working;
            let death = self.live(left, &mut |time, _, state| {
                extras[LOSSES + 2 * self.step_of(time)] += (working - state.working) as f64;
                working = state.working;
            });
            let last = LOSSES + 2 * self.step_of(death.time);
            extras[last] += working as f64;
            extras[last + 1] += 1.0;
            extras[death.ending as usize] += 1.0;
            extras[OVERHEATED] += f64::from(death.overheated);
            *life = death.time;
        }
    }
}
