//! Standby and hybrid redundancy, solved by refining the grid until two successive grids agree.
//!
//! While spares last, the m slots are independent renewal processes. With the generating function
//! p(z) = Σ P(j renewals) z^j, the probability of ℓ failures in total is the coefficient of z^ℓ in p(z)^m.

use super::super::system::System;
use super::budget::OVER_BUDGET;
use super::renewal::RenewalProcess;
use super::standby_tail::StandbyTail;
use super::state_wear::StateWear;
use super::{Budget, after_spares, no_spares};
use crate::lifetime::ExactLife;
use crate::numeric::interpolation::{STENCIL_WIDTH, Stencil};
use crate::numeric::roots::find_root_decreasing;
use crate::numeric::{add_scaled, series};
use crate::sampling::Estimate;
use std::sync::OnceLock;

/// The relative tolerance between two grids in every state. The finer grid's own error is much smaller.
const TOLERANCE: f64 = 5e-6;
const INITIAL_RELATIVE_STEP: f64 = 0.36;
const REFINEMENT: f64 = 1.3;
/// With more states than this, the leading coefficients of the series underflow.
const MAX_STATES: usize = 300;

/// Returns the mean wear in each state and, for pure standby (`active` = `required`), the lifetime distribution.
pub fn mean_wear(
    system: &System,
    budget: &mut Budget,
) -> Result<(StateWear, Option<StandbyDistribution>), &'static str> {
    if system.state_count() > MAX_STATES {
        // A single slot uses its cores in sequence, so every state lasts one core's lifetime.
        let single_core_wear = || no_spares::mean_wear(system.law, 1, 1);
        let repeated = |StateWear { means, errors }| StateWear {
            means: means.repeat(system.state_count()),
            errors: errors.repeat(system.state_count()),
        };
        return if system.active == 1 { Ok((repeated(single_core_wear()), None)) } else { Err(OVER_BUDGET) };
    }
    let first_state = no_spares::mean_wear(system.law, system.active, 1).means[0];
    let mut coarser: Option<(Vec<f64>, RenewalProcess)> = None;
    let mut relative_step = INITIAL_RELATIVE_STEP;
    loop {
        let renewal = RenewalProcess::new(system, relative_step, budget)?;
        let (mut means, last_activation_density) = wear_until_spares_exhausted(system, &renewal, budget)?;
        means[0] = first_state;
        if system.active > system.required {
            means.extend(after_spares::mean_wear(
                system,
                &renewal,
                &last_activation_density,
                means[system.spares()],
                budget,
            )?);
        }
        if let Some((coarse, coarse_renewal)) = coarser {
            let errors: Vec<f64> =
                means.iter().zip(coarse).map(|(fine, coarse)| (fine - coarse).abs() + 1e-7 * fine).collect();
            // Two grids that both miss a narrow peak would agree, so also check that the density integrates to 1.
            let total_probability = last_activation_density.iter().sum::<f64>() * renewal.step;
            if (total_probability - 1.0).abs() < TOLERANCE
                && errors.iter().zip(&means).all(|(error, mean)| *error < TOLERANCE * mean)
            {
                let standby = (system.active == system.required)
                    .then(|| StandbyDistribution::new(system, renewal, &coarse_renewal));
                return Ok((StateWear { means, errors }, standby));
            }
        }
        coarser = Some((means, renewal));
        relative_step /= REFINEMENT;
    }
}

/// Returns the mean wear with 0, 1, … all spares activated, and each row's density in ln u of the last activation.
fn wear_until_spares_exhausted(
    system: &System,
    renewal: &RenewalProcess,
    budget: &mut Budget,
) -> Result<(Vec<f64>, Vec<f64>), &'static str> {
    let (slots, spares) = (system.active, system.spares());
    budget
        .spend(renewal.rows() as f64 * ((spares + 3) * (spares + 3)) as f64 * f64::from(slots.ilog2() + 1))?;
    let mut means = vec![0.0; spares + 1];
    let mut probabilities = vec![0.0; spares + 1];
    let mut last_activation_density = Vec::with_capacity(renewal.rows());
    for row in 0..renewal.rows() {
        let at_row = |tables: &[Vec<f64>]| -> Vec<f64> { tables.iter().map(|table| table[row]).collect() };
        let counts = at_row(&renewal.counts);
        series::pow(&counts, slots - 1, &mut probabilities);
        last_activation_density.push(
            slots as f64
                * series::product_coefficient(&at_row(&renewal.densities), &probabilities, spares - 1),
        );
        series::multiply(&mut probabilities, &counts);
        let width = renewal.wear(row) * renewal.step;
        add_scaled(&mut means, &probabilities, width);
    }
    Ok((means, last_activation_density))
}

/// The lifetime distribution of a pure standby system (`active` = `required`), whose wear rate is constant.
pub struct StandbyDistribution {
    system: System,
    renewal: RenewalProcess,
    error: f64,
    /// The median wear at failure, and the lower tail of the distribution up to that median.
    tail: OnceLock<(f64, StandbyTail)>,
}

impl StandbyDistribution {
    fn new(system: &System, renewal: RenewalProcess, coarser: &RenewalProcess) -> Self {
        let difference = |row: usize| {
            let wear = renewal.wear(row);
            (reliability_and_density(&renewal, system.active, wear).0
                - reliability_and_density(coarser, system.active, wear).0)
                .abs()
        };
        let error = (0..renewal.rows()).step_by(2).map(difference).fold(1e-8, f64::max);
        Self { system: *system, renewal, error, tail: OnceLock::new() }
    }
}

/// Returns the system's reliability at `wear`, and its failure density in ln u.
fn reliability_and_density(renewal: &RenewalProcess, slots: usize, wear: f64) -> (f64, f64) {
    let position = renewal.position(wear).max(-(STENCIL_WIDTH as f64));
    if position > (renewal.rows() - STENCIL_WIDTH) as f64 {
        return (0.0, 0.0);
    }
    let stencil = Stencil::at(position);
    let read = |tables: &[Vec<f64>]| -> Vec<f64> {
        tables.iter().map(|table| stencil.interpolate(table, 0).max(0.0)).collect()
    };
    let (mut counts, densities) = (read(&renewal.counts), read(&renewal.densities));
    counts[0] = renewal.law.survival_and_density(wear).0;
    let mut probabilities = vec![0.0; counts.len()];
    series::pow(&counts, slots - 1, &mut probabilities);
    let density = slots as f64 * series::product_coefficient(&densities, &probabilities, counts.len() - 1);
    series::multiply(&mut probabilities, &counts);
    (probabilities.iter().sum::<f64>().min(1.0), density)
}

impl ExactLife for StandbyDistribution {
    fn at(&self, time: f64) -> (f64, f64) {
        let (reliability, density) =
            reliability_and_density(&self.renewal, self.system.active, time * self.system.wear_rate(0));
        (reliability, density / time)
    }

    fn error(&self) -> f64 {
        self.error
    }

    fn failed(&self, time: f64) -> Estimate {
        let reliability = |wear: f64| reliability_and_density(&self.renewal, self.system.active, wear).0;
        let (median, tail) = self.tail.get_or_init(|| {
            let median = find_root_decreasing(reliability, 0.5, self.system.law.wear_at(1.0));
            (median, StandbyTail::new(&self.system, median))
        });
        match time * self.system.wear_rate(0) {
            wear if wear < *median => tail.failure_probability(wear),
            wear => Estimate::around(1.0 - reliability(wear), self.error).capped_at(1.0),
        }
    }
}
