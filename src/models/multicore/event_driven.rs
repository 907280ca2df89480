//! Event-driven simulation of a chip of any size, in double precision.
//!
//! Each group has a clock that accumulates its cores' wear, and a heap of the thresholds at which they will fail.
//! A failure updates five clocks and at most four neighbours, so a trial costs O(cores + failures × log cores).

use super::ageing::{Ageing, FAILED, State};
use crate::physics::life::LifeLaw;
use crate::physics::weibull::{conditional_mean_life, total_hazard};
use crate::sampling::Simulation;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use wide::{f64x4, u32x4};

/// Mask for the low bits of a heap entry, which hold the core's index in place of the threshold's last bits.
const CORE_INDEX_MASK: u64 = (1 << 14) - 1;

pub struct EventSimulator<'a> {
    pub ageing: &'a Ageing,
    initial_state: State,
}

/// The state of a chip during a trial.
pub struct TrialState {
    pub state: State,
    /// The current time, in hours.
    pub now: f64,
}

fn heap_entry(threshold: f64, core: usize) -> Reverse<u64> {
    Reverse(threshold.to_bits() & !CORE_INDEX_MASK | core as u64)
}

/// Returns the remaining wear, clamped at zero against rounding. Avoids `f64::max`, which is a function call in wasm.
fn remaining_wear(threshold: f64, clock: f64) -> f64 {
    if threshold > clock { threshold - clock } else { 0.0 }
}

impl<'a> EventSimulator<'a> {
    pub fn new(ageing: &'a Ageing) -> Self {
        Self { ageing, initial_state: ageing.initial_state() }
    }

    pub fn new_trial(&self) -> TrialState {
        TrialState { state: self.initial_state.clone(), now: 0.0 }
    }

    /// Returns the chip's lifetime, given its cores' lifetimes at scale 1. Calls `on_failure(time, core)` for each.
    pub fn lifetime(&self, thresholds: &mut [f64], on_failure: &mut dyn FnMut(f64, usize)) -> f64 {
        let mut chip = self.new_trial();
        self.run(&mut chip, usize::MAX, thresholds, &mut vec![0.0; thresholds.len()], on_failure);
        chip.now
    }

    /// Runs until the chip fails or has `max_failures` failed cores, and returns whether it failed. On entry,
    /// `thresholds` holds each core's remaining wear and `added_wear` is zero. On return, `added_wear` holds each
    /// core's new wear.
    pub fn run(
        &self,
        TrialState { state, now }: &mut TrialState,
        max_failures: usize,
        thresholds: &mut [f64],
        added_wear: &mut [f64],
        on_failure: &mut dyn FnMut(f64, usize),
    ) -> bool {
        let Ageing { wear_rates, schedule, .. } = self.ageing;
        let mut entries = vec![Vec::new(); self.ageing.group_count()];
        for (core, (&threshold, &group)) in thresholds.iter().zip(&state.groups).enumerate() {
            if group != FAILED && threshold < f64::INFINITY {
                entries[usize::from(group)].push(heap_entry(threshold, core));
            }
        }
        let mut heaps: Vec<_> = entries.into_iter().map(BinaryHeap::from).collect();
        let mut clocks = vec![0.0; heaps.len()];
        let has_failed = loop {
            let overload = schedule.next_overload(*now, state.failures);
            if overload <= *now || state.failures == max_failures {
                break overload <= *now;
            }
            let profile = self.ageing.profiles_in(state);
            let (mut time, mut failing) = (f64::INFINITY, 0);
            for (group, heap) in heaps.iter_mut().enumerate() {
                while let Some(&Reverse(first)) = heap.peek() {
                    let core = (first & CORE_INDEX_MASK) as usize;
                    // Lazy deletion: a core that has changed group or failed is removed when it reaches the top.
                    if usize::from(state.groups[core]) != group {
                        heap.pop();
                        continue;
                    }
                    let end = wear_rates.time_after(
                        profile(group),
                        *now,
                        remaining_wear(thresholds[core], clocks[group]),
                        schedule,
                    );
                    if end < time {
                        (time, failing) = (end, core);
                    }
                    break;
                }
            }
            let until = if overload <= time { overload } else { time };
            for (group, clock) in clocks.iter_mut().enumerate() {
                *clock += wear_rates.wear_between(profile(group), *now, until, schedule);
            }
            *now = until;
            if overload <= time {
                break true;
            }
            on_failure(time, failing);
            added_wear[failing] += clocks[usize::from(state.groups[failing])];
            self.ageing.fail(state, failing, |core, from| {
                added_wear[core] += clocks[from] - clocks[from - 1];
                thresholds[core] = remaining_wear(thresholds[core], clocks[from]) + clocks[from - 1];
                heaps[from - 1].push(heap_entry(thresholds[core], core));
            });
        };
        for (added_wear, &group) in added_wear.iter_mut().zip(&state.groups) {
            *added_wear += clocks.get(usize::from(group)).unwrap_or(&0.0);
        }
        has_failed
    }

    pub fn draw_lives(&self, draws: &[u32x4]) -> Vec<f64x4> {
        LifeLaw::Weibull { shape: self.ageing.shape }.draw(draws)
    }
}

impl Simulation for EventSimulator<'_> {
    fn dimensions(&self) -> usize {
        self.ageing.cores
    }

    fn cost(&self) -> f64 {
        let Ageing { cores, schedule, .. } = self.ageing;
        let per_failure = if schedule.phases() > 1 { 350.0 } else { 150.0 };
        200.0 + 30.0 * *cores as f64 + per_failure * schedule.min_tolerated as f64
    }

    fn simulate(&self, draws: &[u32x4], lives: &mut [f64], _: &mut [f64]) {
        let mut core_lives = self.draw_lives(draws);
        for (life, row) in lives
            .iter_mut()
            .zip(bytemuck::cast_slice_mut(&mut core_lives).chunks_exact_mut(self.ageing.cores))
        {
            *life = self.lifetime(row, &mut |_, _| {});
        }
    }

    fn simulate_with_means(&self, draws: &[u32x4], lives: &mut [f64], means: &mut [f64], extras: &mut [f64]) {
        let Some(shape) = self.ageing.scale_free_shape() else {
            self.simulate(draws, lives, extras);
            return means.copy_from_slice(lives);
        };
        let mut core_lives = self.draw_lives(draws);
        let rows = bytemuck::cast_slice_mut(&mut core_lives).chunks_exact_mut(self.ageing.cores);
        for ((life, mean), row) in lives.iter_mut().zip(means).zip(rows) {
            let (mut chip, mut wears) = (self.new_trial(), vec![f64x4::ZERO; row.len().div_ceil(4)]);
            self.run(&mut chip, usize::MAX, row, bytemuck::cast_slice_mut(&mut wears), &mut |_, _| {});
            *life = chip.now;
            *mean = conditional_mean_life(chip.now, chip.state.failures, total_hazard(&wears, shape), shape);
        }
    }
}
