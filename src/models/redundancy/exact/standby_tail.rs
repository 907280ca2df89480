//! The lower tail of a standby system's lifetime distribution, with relative accuracy down to 1e-100.
//!
//! G_j(u), the probability that at least j cores have failed in a slot by wear u, is G_(j−1) convolved with a core's
//! lifetime density. It spans a hundred decades, but its logarithm is smooth in ln u, so the logarithm is tabulated.

use super::System;
use super::renewal::{ConvolutionNode, convolution_nodes, max_steepness};
use crate::numeric::interpolation::{STENCIL_WIDTH, Stencil};
use crate::sampling::Estimate;

/// The smallest probability that is resolved.
const MIN_PROBABILITY: f64 = 1e-100;
/// Tables hold ln G plus this offset, clamped below at 0.
const LOG_OFFSET: f64 = 700.0;
/// The relative tolerance between two successive grids.
const TOLERANCE: f64 = 2e-5;
const INITIAL_RELATIVE_STEP: f64 = 0.4;
const REFINEMENT: f64 = 1.3;
/// Refinement stops once a grid has more terms than this. The interval then shows the remaining error.
const MAX_TERMS: usize = 40_000_000;
/// Extra rows beyond the highest wear, which keep the table's edge from affecting interpolation there.
const PADDING_ROWS: usize = 2 * STENCIL_WIDTH;
const CHECK_POINTS: u32 = 40;

pub struct StandbyTail {
    fine: Grid,
    coarse: Grid,
}

struct Grid {
    system: System,
    /// The logarithm of the wear at the first row. `step` is the spacing of the rows.
    min_log_wear: f64,
    step: f64,
    /// The number of linearly extrapolated rows that precede each table's first row.
    leading_rows: usize,
    /// The tables of G_1, G_2, … G_(v+1), where v is the number of spares.
    tables: Vec<Vec<f64>>,
    terms: usize,
}

impl StandbyTail {
    /// Tabulates the tail for wear up to `max_wear`, refining the grid until two successive grids agree.
    pub fn new(system: &System, max_wear: f64) -> Self {
        let mut relative_step = INITIAL_RELATIVE_STEP;
        let mut coarse = Grid::new(system, max_wear, relative_step);
        loop {
            relative_step /= REFINEMENT;
            let tail = Self { fine: Grid::new(system, max_wear, relative_step), coarse };
            let span = libm::log(max_wear) - tail.fine.min_log_wear;
            let has_converged = |step: u32| {
                let fraction = f64::from(step) / f64::from(CHECK_POINTS);
                let probability = tail.failure_probability(max_wear * libm::exp(-span * fraction * fraction));
                probability.value < MIN_PROBABILITY || probability.relative_error() < TOLERANCE
            };
            if tail.fine.terms > MAX_TERMS || (0..CHECK_POINTS).all(has_converged) {
                return tail;
            }
            coarse = tail.fine;
        }
    }

    pub fn failure_probability(&self, wear: f64) -> Estimate {
        if !(libm::log(wear) > self.fine.min_log_wear) {
            return Estimate { value: 0.0, low: 0.0, high: MIN_PROBABILITY };
        }
        let probability = self.fine.failure_probability(wear);
        Estimate::around(
            probability,
            (probability - self.coarse.failure_probability(wear)).abs() + 1e-6 * probability,
        )
    }
}

impl Grid {
    /// `relative_step` is the grid step, in units of the narrowest feature's width.
    fn new(system: &System, max_wear: f64, relative_step: f64) -> Self {
        let (law, slots, failures_needed) = (system.law, system.active as f64, system.state_count() as f64);
        let step = relative_step / (max_steepness(system) * (1.0 + failures_needed / 8.0).sqrt());
        // At this hazard the probability of failure is below `MIN_PROBABILITY`, even if every core took the whole wear.
        let min_hazard = libm::pow(1e-10 * MIN_PROBABILITY, 1.0 / failures_needed).min(1e-9) / slots;
        let min_log_wear = libm::log(law.wear_at(min_hazard).max(1e-250) / failures_needed);
        let rows = ((libm::log(max_wear) - min_log_wear) / step) as usize + PADDING_ROWS;
        let max_log_odds = libm::log(max_wear / law.wear_at(1e-12 / slots)).max(25.0);
        let mut nodes =
            convolution_nodes(max_log_odds, 2.0 * step, 1.5 + libm::log1p(failures_needed / slots));
        nodes.retain(|node| node.age < 1.0);
        let min_log_fraction = nodes.iter().map(|node| libm::log1p(-node.age)).fold(0.0, f64::min);
        let leading_rows = ((1.0 - min_log_fraction) / step) as usize + STENCIL_WIDTH;
        let terms = rows * nodes.len() * system.spares();
        let mut grid = Self { system: *system, min_log_wear, step, leading_rows, tables: Vec::new(), terms };
        grid.convolve(rows, &nodes);
        grid
    }

    fn convolve(&mut self, rows: usize, nodes: &[ConvolutionNode]) {
        let law = self.system.law;
        let wears: Vec<f64> =
            (0..rows).map(|row| libm::exp(self.min_log_wear + row as f64 * self.step)).collect();
        let weight = |wear: f64, node: &ConvolutionNode| {
            let life = wear * node.age;
            if life > 0.0 { law.survival_and_density(life).1 * (1.0 - node.age) * node.width } else { 0.0 }
        };
        let kernels: Vec<Vec<f64>> =
            wears.iter().map(|&wear| nodes.iter().map(|node| weight(wear, node)).collect()).collect();
        self.add_table(wears.iter().map(|&wear| -libm::expm1(-law.cumulative_hazard(wear))).collect());
        for previous in 0..self.system.spares() {
            let integrate = |(row, kernel): (usize, &Vec<f64>)| {
                let previous_cdf = |node: &ConvolutionNode| {
                    libm::exp(
                        node.stencil.interpolate(&self.tables[previous], self.leading_rows + row)
                            - LOG_OFFSET,
                    )
                };
                nodes
                    .iter()
                    .zip(kernel)
                    .filter(|pair| *pair.1 > 0.0)
                    .map(|(node, weight)| weight * previous_cdf(node))
                    .sum()
            };
            self.add_table(kernels.iter().enumerate().map(integrate).collect());
        }
    }

    fn add_table(&mut self, probabilities: Vec<f64>) {
        let logs: Vec<f64> =
            probabilities.iter().map(|&probability| (libm::log(probability) + LOG_OFFSET).max(0.0)).collect();
        let last = logs.len() - 1;
        let extrapolate = |end: f64, inner: f64, rows: usize| (end + (end - inner) * rows as f64).max(0.0);
        let mut table: Vec<f64> =
            (1..=self.leading_rows).rev().map(|rows| extrapolate(logs[0], logs[1], rows)).collect();
        table.extend(&logs);
        table.extend((1..=STENCIL_WIDTH).map(|rows| extrapolate(logs[last], logs[last - 1], rows)));
        self.tables.push(table);
    }

    fn failure_probability(&self, wear: f64) -> f64 {
        let stencil = Stencil::at((libm::log(wear) - self.min_log_wear) / self.step);
        let mut at_least = vec![1.0];
        at_least.extend(
            self.tables
                .iter()
                .map(|table| libm::exp(stencil.interpolate(table, self.leading_rows) - LOG_OFFSET)),
        );
        at_least[1] = -libm::expm1(-self.system.law.cumulative_hazard(wear));
        at_least.push(0.0);
        let one_slot: Vec<f64> = at_least.windows(2).map(|pair| (pair[0] - pair[1]).max(0.0)).collect();
        let mut all_slots = one_slot.clone();
        for bit in (0..self.system.active.ilog2()).rev() {
            all_slots = convolve_counts(&all_slots, &all_slots);
            if self.system.active >> bit & 1 == 1 {
                all_slots = convolve_counts(&all_slots, &one_slot);
            }
        }
        all_slots[all_slots.len() - 1]
    }
}

/// Convolves the distributions of the number of failed cores in two sets of slots. The last entry means "or more".
fn convolve_counts(one: &[f64], other: &[f64]) -> Vec<f64> {
    let mut combined = vec![0.0; one.len()];
    for (count, probability) in one.iter().enumerate() {
        for (other_count, other_probability) in other.iter().enumerate() {
            combined[(count + other_count).min(one.len() - 1)] += probability * other_probability;
        }
    }
    combined
}
