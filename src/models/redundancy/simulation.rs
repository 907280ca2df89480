//! Monte Carlo simulation of the system's lifetime.
//!
//! All working cores wear at the same rate, so a trial finds the wear at each failure and then converts wear to time.
//! Only the first few failures among the initially active cores matter. They are drawn in sorted order from the
//! spacings of exponential order statistics (Rényi's representation), so the other cores add nothing to the cost.

use super::system::System;
use crate::sampling::{Simulation, exponentials, unit};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use wide::u32x4;

/// Each trial's row of draws holds the initial cores' spacings, then the spares' lifetimes, then the switch-overs.
pub struct Trials {
    system: System,
    /// The mean of each spacing: the reciprocal of the number of initial cores that still work before that failure.
    gap_scales: Vec<f64>,
    time_per_wear: Vec<f64>,
}

impl Trials {
    pub fn new(system: System) -> Self {
        let first_cores = system.active.min(system.states());
        Self {
            system,
            gap_scales: (0..first_cores).map(|failed| 1.0 / (system.active - failed) as f64).collect(),
            time_per_wear: (0..system.states()).map(|failed| 1.0 / system.rate(failed)).collect(),
        }
    }

    /// Fills `failures` with the wear at each failure, in order. `ends` is a scratch heap for the activated spares.
    fn find_failures(
        &self,
        lives: &[f64],
        switches: &[u32],
        ends: &mut BinaryHeap<Reverse<u64>>,
        failures: &mut Vec<f64>,
    ) {
        let (mut first_cores, spares) =
            lives[..self.gap_scales.len() + self.system.spares()].split_at(self.gap_scales.len());
        // The wear of a waiting spare per unit of wear of a working core.
        let wear_while_waiting = self.time_per_wear[0] / self.system.scale_spare;
        let mut spares = spares.iter().enumerate();
        let mut died_waiting = false;
        failures.clear();
        ends.clear();
        while failures.len() < self.time_per_wear.len() {
            // Positive floats sort in the same order as their bit patterns.
            let spare_end = ends.peek().map_or(f64::INFINITY, |end| f64::from_bits(end.0));
            let now = match first_cores.split_first() {
                Some((&end, rest)) if end <= spare_end => {
                    first_cores = rest;
                    end
                }
                _ => {
                    ends.pop();
                    spare_end
                }
            };
            failures.push(now);
            for (spare, &life) in spares.by_ref() {
                let left = life - now * wear_while_waiting;
                if left <= 0.0 {
                    failures.push(life / wear_while_waiting);
                    died_waiting = true;
                } else if switches.get(spare).is_some_and(|&draw| unit(draw) > self.system.switch_success) {
                    failures.push(now);
                } else {
                    ends.push(Reverse((now + left).to_bits()));
                    break;
                }
            }
        }
        if died_waiting {
            failures.sort_unstable_by(f64::total_cmp);
        }
    }
}

impl Simulation for Trials {
    fn dimensions(&self) -> usize {
        self.gap_scales.len() + self.system.spares() * if self.system.switch_can_fail() { 2 } else { 1 }
    }

    fn cost(&self) -> f64 {
        20.0 * self.dimensions() as f64
            + 4.0 * self.system.spares() as f64 * f64::from((self.system.spares() + 1).ilog2())
    }

    /// The time spent in each state.
    fn extras(&self) -> usize {
        self.time_per_wear.len()
    }

    fn simulate(&self, draws: &[u32x4], lives: &mut [f64], sojourns: &mut [f64]) {
        let dimensions = self.dimensions();
        let mut core_lives = exponentials(draws);
        for row in bytemuck::cast_slice_mut::<_, f64>(&mut core_lives).chunks_exact_mut(dimensions) {
            let mut hazard = 0.0;
            for (gap, scale) in row.iter_mut().zip(&self.gap_scales) {
                hazard += *gap * scale;
                *gap = hazard;
            }
        }
        self.system.law.hazards_to_lives(&mut core_lives);

        let rows = bytemuck::cast_slice::<_, f64>(&core_lives).chunks_exact(dimensions);
        let raw_rows = bytemuck::cast_slice::<_, u32>(draws).chunks_exact(dimensions);
        let (mut ends, mut found) = (BinaryHeap::new(), Vec::new());
        for ((life, row), raw) in lives.iter_mut().zip(rows).zip(raw_rows) {
            let failures = if self.system.spares() == 0 {
                row
            } else {
                self.find_failures(
                    row,
                    &raw[self.gap_scales.len() + self.system.spares()..],
                    &mut ends,
                    &mut found,
                );
                &found
            };
            let (mut before, mut total) = (0.0, 0.0);
            for ((&wear, time_per_wear), sojourn) in
                failures.iter().zip(&self.time_per_wear).zip(&mut *sojourns)
            {
                let time = (wear - before) * time_per_wear;
                *sojourn += time;
                total += time;
                before = wear;
            }
            *life = total;
        }
    }
}
