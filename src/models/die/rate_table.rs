//! A lookup table of each mechanism's acceleration factor against the rise above ambient, at one voltage.

use super::fields::KELVIN_RANGE;
use super::wear::{Cause, OutOfRange};
use crate::physics::mechanisms::Conditions;
use std::sync::OnceLock;

/// The table's step, in kelvin.
const STEP: f64 = 0.1;
/// The table is filled lazily, in pages of this many steps.
const STEPS_PER_PAGE: usize = 64;
/// The relative error of quadratic interpolation above which the exact formula is used instead. This happens
/// within a kelvin or two of where a rate falls to zero, as that of thermal cycling does at ambient.
const TOLERANCE: f64 = 1e-6;

/// Coefficients of the acceleration factor as a quadratic in the fraction of a step. NaN where the formula is needed.
type Quadratic = [f64; 3];

fn eval_quadratic([constant, linear, square]: Quadratic, fraction: f64) -> f64 {
    constant + fraction * (linear + fraction * square)
}

pub struct RateTable {
    causes: Vec<Cause>,
    volts: f64,
    ambient: f64,
    /// Each page has one parabola per step and mechanism.
    pages: Vec<OnceLock<Vec<Quadratic>>>,
}

impl RateTable {
    pub fn new(causes: &[Cause], volts: f64, ambient: f64) -> Self {
        let pages = ((KELVIN_RANGE.end() - ambient) / (STEP * STEPS_PER_PAGE as f64)) as usize;
        Self { causes: causes.to_vec(), volts, ambient, pages: vec![OnceLock::new(); pages] }
    }

    #[inline(never)]
    fn exact_acceleration(&self, cause: usize, block: usize, rise: f64) -> Result<f64, OutOfRange> {
        let Self { volts, ambient, .. } = *self;
        self.causes[cause].acceleration(block, Conditions { kelvin: ambient + rise, volts, ambient })
    }

    #[cold]
    fn make_page(&self, page: usize) -> Vec<Quadratic> {
        let quadratic = |entry: usize| {
            let (step, cause) =
                (page * STEPS_PER_PAGE + entry / self.causes.len(), entry % self.causes.len());
            let exact = |fraction: f64| {
                self.exact_acceleration(cause, 0, (step as f64 + fraction) * STEP).unwrap_or(f64::NAN)
            };
            let [start, middle, end] = [0.0, 0.5, 1.0].map(exact);
            let square = 2.0 * (start + end) - 4.0 * middle;
            let fitted = [start, end - start - square, square];
            // The interpolation error peaks about a fifth of the way from either end.
            let is_close = (eval_quadratic(fitted, 0.2) - exact(0.2)).abs() <= TOLERANCE * start.min(end);
            if is_close { fitted } else { [f64::NAN; 3] }
        };
        (0..STEPS_PER_PAGE * self.causes.len()).map(quadratic).collect()
    }

    /// Adds `base_rate` times each mechanism's acceleration factor, for a `block` at `rise` kelvin above ambient.
    #[inline(always)]
    pub fn add_rates(
        &self,
        block: usize,
        rise: f64,
        base_rate: f64,
        rates: &mut [f64],
    ) -> Result<(), OutOfRange> {
        let rise = if rise < 0.0 { 0.0 } else { rise };
        let position = rise * (1.0 / STEP);
        let step = position as u32 as usize;
        let (page, fraction) = (step / STEPS_PER_PAGE, position - step as f64);
        let quadratics = match self.pages.get(page) {
            Some(cell) => &cell.get_or_init(|| self.make_page(page))[step % STEPS_PER_PAGE * rates.len()..],
            None => &[],
        };
        for (cause, rate) in rates.iter_mut().enumerate() {
            let interpolated =
                quadratics.get(cause).map_or(f64::NAN, |&quadratic| eval_quadratic(quadratic, fraction));
            let acceleration = if interpolated.is_nan() {
                self.exact_acceleration(cause, block, rise)?
            } else {
                interpolated
            };
            *rate += base_rate * acceleration;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::models::die::fields::MechanismName;
    use crate::physics::mechanisms::Mechanism;

    #[test]
    fn interpolation_is_within_tolerance_down_to_ambient() {
        let mechanisms =
            [Mechanism::ThermalCycling { exponent: 2.35 }, Mechanism::Electromigration { energy: 0.9 }];
        let causes = mechanisms.map(|mechanism| Cause {
            name: MechanismName::Tddb,
            mechanism,
            reference_log_life: 3.0,
        });
        for ambient in [150.0, 318.15] {
            let table = RateTable::new(&causes, 1.0, ambient);
            for rise in (0..4000).map(|step| 1e-3 * 1.0033f64.powi(step)) {
                let mut rates = [0.0; 2];
                table.add_rates(0, rise, 2.0, &mut rates).unwrap();
                for (cause, rate) in rates.into_iter().enumerate() {
                    let exact = 2.0 * table.exact_acceleration(cause, 0, rise).unwrap();
                    assert!((rate / exact - 1.0).abs() <= 1.2e-6, "{rate} for {exact}, at {rise} K");
                }
            }
            assert!(table.add_rates(0, 800.0, 1.0, &mut [0.0; 2]).is_err());
        }
    }
}
