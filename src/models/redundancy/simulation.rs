//! Monte Carlo simulation of the system's lifetime.
//!
//! All working cores wear at the same rate, so a trial finds the wear at each failure and then converts wear to time.
//! Only the first few failures among the initially active cores matter. They are drawn in sorted order from the
//! spacings of exponential order statistics (Rényi's representation), so the other cores add nothing to the cost.

use super::system::System;
use crate::sampling::{Simulation, exponentials, to_unit_interval};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use wide::u32x4;

/// Each trial's row of draws holds the initial cores' spacings, then the spares' lifetimes, then the switch-overs.
pub struct SystemSimulation {
    system: System,
    /// The mean of each spacing: the reciprocal of the number of initial cores that still work before that failure.
    spacing_means: Vec<f64>,
    time_per_wear: Vec<f64>,
}

impl SystemSimulation {
    pub fn new(system: System) -> Self {
        let initial_cores = system.active.min(system.state_count());
        Self {
            system,
            spacing_means: (0..initial_cores).map(|failed| 1.0 / (system.active - failed) as f64).collect(),
            time_per_wear: (0..system.state_count()).map(|failed| 1.0 / system.wear_rate(failed)).collect(),
        }
    }

    /// Fills `failures` with the wear at each failure, in order. `spare_failures` is a scratch heap for the activated
    /// spares.
    fn find_failures(
        &self,
        lives: &[f64],
        switch_draws: &[u32],
        spare_failures: &mut BinaryHeap<Reverse<u64>>,
        failures: &mut Vec<f64>,
    ) {
        let (mut initial_cores, spares) =
            lives[..self.spacing_means.len() + self.system.spares()].split_at(self.spacing_means.len());
        // The wear of a waiting spare per unit of wear of a working core.
        let standby_wear_ratio = self.time_per_wear[0] / self.system.scale_spare;
        let mut spares = spares.iter().enumerate();
        let mut failed_in_standby = false;
        failures.clear();
        spare_failures.clear();
        while failures.len() < self.time_per_wear.len() {
            // Positive floats sort in the same order as their bit patterns.
            let next_spare_failure =
                spare_failures.peek().map_or(f64::INFINITY, |failure_wear| f64::from_bits(failure_wear.0));
            let current_wear = match initial_cores.split_first() {
                Some((&failure_wear, rest)) if failure_wear <= next_spare_failure => {
                    initial_cores = rest;
                    failure_wear
                }
                _ => {
                    spare_failures.pop();
                    next_spare_failure
                }
            };
            failures.push(current_wear);
            for (spare, &life) in spares.by_ref() {
                let remaining_wear = life - current_wear * standby_wear_ratio;
                if remaining_wear <= 0.0 {
                    failures.push(life / standby_wear_ratio);
                    failed_in_standby = true;
                } else if switch_draws
                    .get(spare)
                    .is_some_and(|&draw| to_unit_interval(draw) > self.system.switch_success)
                {
                    failures.push(current_wear);
                } else {
                    spare_failures.push(Reverse((current_wear + remaining_wear).to_bits()));
                    break;
                }
            }
        }
        if failed_in_standby {
            failures.sort_unstable_by(f64::total_cmp);
        }
    }
}

impl Simulation for SystemSimulation {
    fn dimensions(&self) -> usize {
        self.spacing_means.len() + self.system.spares() * if self.system.switch_can_fail() { 2 } else { 1 }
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
            for (spacing, scale) in row.iter_mut().zip(&self.spacing_means) {
                hazard += *spacing * scale;
                *spacing = hazard;
            }
        }
        self.system.law.hazards_to_lives(&mut core_lives);

        let rows = bytemuck::cast_slice::<_, f64>(&core_lives).chunks_exact(dimensions);
        let raw_rows = bytemuck::cast_slice::<_, u32>(draws).chunks_exact(dimensions);
        let (mut spare_failures, mut failure_buffer) = (BinaryHeap::new(), Vec::new());
        for ((life, row), raw) in lives.iter_mut().zip(rows).zip(raw_rows) {
            let failures = if self.system.spares() == 0 {
                row
            } else {
                self.find_failures(
                    row,
                    &raw[self.spacing_means.len() + self.system.spares()..],
                    &mut spare_failures,
                    &mut failure_buffer,
                );
                &failure_buffer
            };
            let (mut previous_wear, mut total) = (0.0, 0.0);
            for ((&wear, time_per_wear), sojourn) in
                failures.iter().zip(&self.time_per_wear).zip(&mut *sojourns)
            {
                let time = (wear - previous_wear) * time_per_wear;
                *sojourn += time;
                total += time;
                previous_wear = wear;
            }
            *life = total;
        }
    }
}
