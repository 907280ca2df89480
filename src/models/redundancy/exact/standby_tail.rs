//! The lower tail of a standby system's lifetime distribution, with relative accuracy down to 1e-100.
//!
//! G_j(u), the probability that at least j cores have failed in a slot by wear u, is G_(j−1) convolved with a core's
//! lifetime density. It spans a hundred decades, but its logarithm is smooth in ln u, so the logarithm is tabulated.

use super::System;
use super::renewal::{Split, bulk_steepness, splits};
use crate::numeric::interpolation::{STENCIL_WIDTH, Stencil};
use crate::sampling::Estimate;

/// The smallest probability that is resolved.
const RAREST: f64 = 1e-100;
/// Tables hold ln G plus this offset, clamped below at 0.
const DEPTH: f64 = 700.0;
/// The relative tolerance between two successive grids.
const TOLERANCE: f64 = 2e-5;
const COARSEST: f64 = 0.4;
const REFINEMENT: f64 = 1.3;
/// Refinement stops once a grid has more terms than this. The interval then shows the remaining error.
const MOST_TERMS: usize = 40_000_000;
/// Extra rows beyond the highest wear, which keep the table's edge from affecting interpolation there.
const SPARE_ROWS: usize = 2 * STENCIL_WIDTH;
const CHECKED_WEARS: u32 = 40;

pub struct StandbyTail {
    fine: Grid,
    coarse: Grid,
}

struct Grid {
    system: System,
    /// The logarithm of the wear at the first row. `step` is the spacing of the rows.
    lowest: f64,
    step: f64,
    /// The number of linearly extrapolated rows that precede each table's first row.
    lead_in: usize,
    /// The tables of G_1, G_2, … G_(v+1), where v is the number of spares.
    tables: Vec<Vec<f64>>,
    terms: usize,
}

impl StandbyTail {
    /// Tabulates the tail for wear up to `highest`, refining the grid until two successive grids agree.
    pub fn new(system: &System, highest: f64) -> Self {
        let mut coarseness = COARSEST;
        let mut coarse = Grid::new(system, highest, coarseness);
        loop {
            coarseness /= REFINEMENT;
            let tail = Self { fine: Grid::new(system, highest, coarseness), coarse };
            let span = libm::log(highest) - tail.fine.lowest;
            let is_close = |step: u32| {
                let part = f64::from(step) / f64::from(CHECKED_WEARS);
                let failed = tail.failed(highest * libm::exp(-span * part * part));
                failed.value < RAREST || failed.relative_error() < TOLERANCE
            };
            if tail.fine.terms > MOST_TERMS || (0..CHECKED_WEARS).all(is_close) {
                return tail;
            }
            coarse = tail.fine;
        }
    }

    pub fn failed(&self, wear: f64) -> Estimate {
        if !(libm::log(wear) > self.fine.lowest) {
            return Estimate { value: 0.0, low: 0.0, high: RAREST };
        }
        let failed = self.fine.failed(wear);
        Estimate::around(failed, (failed - self.coarse.failed(wear)).abs() + 1e-6 * failed)
    }
}

impl Grid {
    /// `coarseness` is the grid step, in units of the narrowest feature's width.
    fn new(system: &System, highest: f64, coarseness: f64) -> Self {
        let (law, slots, cores_lost) = (system.law, system.active as f64, system.states() as f64);
        let step = coarseness / (bulk_steepness(system) * (1.0 + cores_lost / 8.0).sqrt());
        // At this hazard the probability of failure is below `RAREST`, even if every core took the whole wear.
        let rarest_hazard = libm::pow(1e-10 * RAREST, 1.0 / cores_lost).min(1e-9) / slots;
        let lowest = libm::log(law.wear_at(rarest_hazard).max(1e-250) / cores_lost);
        let rows = ((libm::log(highest) - lowest) / step) as usize + SPARE_ROWS;
        let reach = libm::log(highest / law.wear_at(1e-12 / slots)).max(25.0);
        let mut splits = splits(reach, 2.0 * step, 1.5 + libm::log1p(cores_lost / slots));
        splits.retain(|split| split.age < 1.0);
        let earliest_birth = splits.iter().map(|split| libm::log1p(-split.age)).fold(0.0, f64::min);
        let lead_in = ((1.0 - earliest_birth) / step) as usize + STENCIL_WIDTH;
        let terms = rows * splits.len() * system.spares();
        let mut grid = Self { system: *system, lowest, step, lead_in, tables: Vec::new(), terms };
        grid.convolve(rows, &splits);
        grid
    }

    fn convolve(&mut self, rows: usize, splits: &[Split]) {
        let law = self.system.law;
        let wears: Vec<f64> = (0..rows).map(|row| libm::exp(self.lowest + row as f64 * self.step)).collect();
        let weight = |wear: f64, split: &Split| {
            let life = wear * split.age;
            if life > 0.0 { law.survival_and_density(life).1 * (1.0 - split.age) * split.width } else { 0.0 }
        };
        let kernels: Vec<Vec<f64>> =
            wears.iter().map(|&wear| splits.iter().map(|split| weight(wear, split)).collect()).collect();
        self.add_table(wears.iter().map(|&wear| -libm::expm1(-law.cumulative_hazard(wear))).collect());
        for before in 0..self.system.spares() {
            let integrate = |(row, kernel): (usize, &Vec<f64>)| {
                let born = |split: &Split| {
                    libm::exp(split.birth.read(&self.tables[before], self.lead_in + row) - DEPTH)
                };
                splits
                    .iter()
                    .zip(kernel)
                    .filter(|pair| *pair.1 > 0.0)
                    .map(|(split, weight)| weight * born(split))
                    .sum()
            };
            self.add_table(kernels.iter().enumerate().map(integrate).collect());
        }
    }

    fn add_table(&mut self, chances: Vec<f64>) {
        let logs: Vec<f64> = chances.iter().map(|&chance| (libm::log(chance) + DEPTH).max(0.0)).collect();
        let last = logs.len() - 1;
        let beyond = |end: f64, inner: f64, rows: usize| (end + (end - inner) * rows as f64).max(0.0);
        let mut table: Vec<f64> =
            (1..=self.lead_in).rev().map(|rows| beyond(logs[0], logs[1], rows)).collect();
        table.extend(&logs);
        table.extend((1..=STENCIL_WIDTH).map(|rows| beyond(logs[last], logs[last - 1], rows)));
        self.tables.push(table);
    }

    fn failed(&self, wear: f64) -> f64 {
        let stencil = Stencil::at((libm::log(wear) - self.lowest) / self.step);
        let mut at_least = vec![1.0];
        at_least.extend(self.tables.iter().map(|table| libm::exp(stencil.read(table, self.lead_in) - DEPTH)));
        at_least[1] = -libm::expm1(-self.system.law.cumulative_hazard(wear));
        at_least.push(0.0);
        let one_slot: Vec<f64> = at_least.windows(2).map(|pair| (pair[0] - pair[1]).max(0.0)).collect();
        let mut all_slots = one_slot.clone();
        for bit in (0..self.system.active.ilog2()).rev() {
            all_slots = losses_of_both(&all_slots, &all_slots);
            if self.system.active >> bit & 1 == 1 {
                all_slots = losses_of_both(&all_slots, &one_slot);
            }
        }
        all_slots[all_slots.len() - 1]
    }
}

/// Convolves the distributions of the number of failed cores in two sets of slots. The last entry means "or more".
fn losses_of_both(one: &[f64], other: &[f64]) -> Vec<f64> {
    let mut both = vec![0.0; one.len()];
    for (lost, chance) in one.iter().enumerate() {
        for (more, other_chance) in other.iter().enumerate() {
            both[(lost + more).min(one.len() - 1)] += chance * other_chance;
        }
    }
    both
}
