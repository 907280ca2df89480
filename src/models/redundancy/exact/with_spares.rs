//! Standby and hybrid redundancy, solved by refining the grid until two successive grids agree.
//!
//! While spares last, the m slots are independent renewal processes. With the generating function
//! p(z) = Σ P(j renewals) z^j, the probability of ℓ failures in total is the coefficient of z^ℓ in p(z)^m.

use super::budget::TOO_COSTLY;
use super::renewal::Renewal;
use super::standby_tail::StandbyTail;
use super::{Budget, System, Wear, after_spares, no_spares};
use crate::lifetime::ExactLife;
use crate::numeric::interpolation::{STENCIL_WIDTH, Stencil};
use crate::numeric::roots::falling_crossing;
use crate::numeric::{add_scaled, series};
use crate::sampling::Estimate;
use std::sync::OnceLock;

/// The relative tolerance between two grids in every state. The finer grid's own error is much smaller.
const TOLERANCE: f64 = 5e-6;
const COARSEST: f64 = 0.36;
const REFINEMENT: f64 = 1.3;
/// With more states than this, the leading coefficients of the series underflow.
const MOST_STATES: usize = 300;

/// Returns the mean wear in each state and, for pure standby (`active` = `required`), the lifetime distribution.
pub fn wear(system: &System, budget: &mut Budget) -> Result<(Wear, Option<Standby>), &'static str> {
    if system.states() > MOST_STATES {
        // A single slot uses its cores in sequence, so every state lasts one core's lifetime.
        let one_life = || no_spares::wear(system.law, 1, 1);
        let repeated = |Wear { means, errors }| Wear {
            means: means.repeat(system.states()),
            errors: errors.repeat(system.states()),
        };
        return if system.active == 1 { Ok((repeated(one_life()), None)) } else { Err(TOO_COSTLY) };
    }
    let first_state = no_spares::wear(system.law, system.active, 1).means[0];
    let mut coarser: Option<(Vec<f64>, Renewal)> = None;
    let mut coarseness = COARSEST;
    loop {
        let renewal = Renewal::new(system, coarseness, budget)?;
        let (mut means, last_spare) = while_spares_last(system, &renewal, budget)?;
        means[0] = first_state;
        if system.active > system.required {
            means.extend(after_spares::wear(system, &renewal, &last_spare, means[system.spares()], budget)?);
        }
        if let Some((rough, rough_renewal)) = coarser {
            let errors: Vec<f64> =
                means.iter().zip(rough).map(|(fine, rough)| (fine - rough).abs() + 1e-7 * fine).collect();
            // Two grids that both miss a narrow peak would agree, so also check that the density integrates to 1.
            let certainty = last_spare.iter().sum::<f64>() * renewal.step;
            if (certainty - 1.0).abs() < TOLERANCE
                && errors.iter().zip(&means).all(|(error, mean)| *error < TOLERANCE * mean)
            {
                let standby =
                    (system.active == system.required).then(|| Standby::new(system, renewal, &rough_renewal));
                return Ok((Wear { means, errors }, standby));
            }
        }
        coarser = Some((means, renewal));
        coarseness /= REFINEMENT;
    }
}

/// Returns the mean wear with 0, 1, … all spares activated, and each row's density in ln u of the last activation.
fn while_spares_last(
    system: &System,
    renewal: &Renewal,
    budget: &mut Budget,
) -> Result<(Vec<f64>, Vec<f64>), &'static str> {
    let (slots, spares) = (system.active, system.spares());
    budget
        .spend(renewal.rows() as f64 * ((spares + 3) * (spares + 3)) as f64 * f64::from(slots.ilog2() + 1))?;
    let mut means = vec![0.0; spares + 1];
    let mut chances = vec![0.0; spares + 1];
    let mut last_spare = Vec::with_capacity(renewal.rows());
    for row in 0..renewal.rows() {
        let at_row = |tables: &[Vec<f64>]| -> Vec<f64> { tables.iter().map(|table| table[row]).collect() };
        let counts = at_row(&renewal.counts);
        series::raise(&counts, slots - 1, &mut chances);
        last_spare
            .push(slots as f64 * series::coefficient(&at_row(&renewal.densities), &chances, spares - 1));
        series::multiply(&mut chances, &counts);
        let width = renewal.wear(row) * renewal.step;
        add_scaled(&mut means, &chances, width);
    }
    Ok((means, last_spare))
}

/// The lifetime distribution of a pure standby system (`active` = `required`), whose wear rate is constant.
pub struct Standby {
    system: System,
    renewal: Renewal,
    error: f64,
    /// The median wear at failure, and the lower tail of the distribution up to that median.
    tail: OnceLock<(f64, StandbyTail)>,
}

impl Standby {
    fn new(system: &System, renewal: Renewal, coarser: &Renewal) -> Self {
        let gap = |row: usize| {
            let wear = renewal.wear(row);
            (at_wear(&renewal, system.active, wear).0 - at_wear(coarser, system.active, wear).0).abs()
        };
        let error = (0..renewal.rows()).step_by(2).map(gap).fold(1e-8, f64::max);
        Self { system: *system, renewal, error, tail: OnceLock::new() }
    }
}

/// Returns the system's reliability at `wear`, and its failure density in ln u.
fn at_wear(renewal: &Renewal, slots: usize, wear: f64) -> (f64, f64) {
    let position = renewal.position(wear).max(-(STENCIL_WIDTH as f64));
    if position > (renewal.rows() - STENCIL_WIDTH) as f64 {
        return (0.0, 0.0);
    }
    let stencil = Stencil::at(position);
    let read = |tables: &[Vec<f64>]| -> Vec<f64> {
        tables.iter().map(|table| stencil.read(table, 0).max(0.0)).collect()
    };
    let (mut counts, densities) = (read(&renewal.counts), read(&renewal.densities));
    counts[0] = renewal.law.survival_and_density(wear).0;
    let mut chances = vec![0.0; counts.len()];
    series::raise(&counts, slots - 1, &mut chances);
    let density = slots as f64 * series::coefficient(&densities, &chances, counts.len() - 1);
    series::multiply(&mut chances, &counts);
    (chances.iter().sum::<f64>().min(1.0), density)
}

impl ExactLife for Standby {
    fn at(&self, time: f64) -> (f64, f64) {
        let (alive, density) = at_wear(&self.renewal, self.system.active, time * self.system.rate(0));
        (alive, density / time)
    }

    fn error(&self) -> f64 {
        self.error
    }

    fn failed(&self, time: f64) -> Estimate {
        let alive = |wear: f64| at_wear(&self.renewal, self.system.active, wear).0;
        let (median, tail) = self.tail.get_or_init(|| {
            let median = falling_crossing(alive, 0.5, self.system.law.wear_at(1.0));
            (median, StandbyTail::new(&self.system, median))
        });
        match time * self.system.rate(0) {
            wear if wear < *median => tail.failed(wear),
            wear => Estimate::around(1.0 - alive(wear), self.error).at_most(1.0),
        }
    }
}
