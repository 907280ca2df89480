//! Temperature-dependent leakage power, and the self-consistent (electrothermal) steady state.

use super::model::ThermalModel;
use crate::numeric::{Progress, sub_progress};

/// Limit on the Newton and the fixed-point iterations. The fixed-point iteration typically takes five.
const MAX_ITERATIONS: usize = 60;
/// Exponents are clamped to this value, to avoid overflow.
const MAX_EXPONENT: f64 = 200.0;

/// Each block leaks `watts_per_area` × its area × exp(`per_kelvin` × (its temperature − `kelvin`)).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Leakage {
    pub watts_per_area: f64,
    pub kelvin: f64,
    pub per_kelvin: f64,
}

/// Each block's self-consistent leakage and temperature.
#[derive(Clone, Debug)]
pub(crate) struct Equilibrium {
    pub watts: Vec<f64>,
    pub kelvins: Vec<f64>,
    /// False in thermal runaway: there is no steady state, and the values are the closest approach to one.
    pub is_steady: bool,
    /// Each block's rise per watt of total leakage, at the present distribution of leakage.
    response: Vec<f64>,
}

/// Returns the blocks' rises for the given block powers.
type ResponseFn<'a, E> = &'a mut dyn FnMut(&[f64]) -> Result<Vec<f64>, E>;

impl Leakage {
    pub fn watts(&self, area: f64, kelvin: f64) -> f64 {
        self.watts_per_area * area * libm::exp((self.per_kelvin * (kelvin - self.kelvin)).min(MAX_EXPONENT))
    }

    /// Returns the smallest total power P that equals the leakage at temperatures `base` + P × `response`, and whether
    /// one exists. The leakage is convex in P, so Newton's method from zero never overshoots.
    fn solve_total_power(&self, areas: &[f64], base: &[f64], response: &[f64]) -> (f64, bool) {
        let excess_and_slope = |total: f64| {
            let blocks = areas.iter().zip(base).zip(response);
            blocks.fold((-total, -1.0), |(excess, slope), ((&area, base), response)| {
                let watts = self.watts(area, base + total * response);
                (excess + watts, slope + watts * self.per_kelvin * response)
            })
        };
        let (mut previous, mut total) = (0.0, 0.0);
        for _ in 0..MAX_ITERATIONS {
            let (excess, slope) = excess_and_slope(total);
            if excess <= 1e-9 * total {
                break;
            }
            if slope >= 0.0 {
                for _ in 0..20 {
                    let middle = (previous + total) / 2.0;
                    *(if excess_and_slope(middle).1 < 0.0 { &mut previous } else { &mut total }) = middle;
                }
                return (previous, false);
            }
            (previous, total) = (total, total - excess / slope);
        }
        (total, true)
    }

    /// Solves for leakage and temperature, to about `tolerance` kelvin. `areas` are the leaking areas, and `base` the
    /// temperatures without leakage.
    pub fn equilibrium<E>(
        &self,
        areas: &[f64],
        base: &[f64],
        tolerance: f64,
        respond: ResponseFn<E>,
    ) -> Result<Equilibrium, E> {
        let mut equilibrium = Equilibrium {
            watts: Vec::new(),
            kelvins: base.to_vec(),
            is_steady: true,
            response: vec![0.0; base.len()],
        };
        // Fixed-point iteration: distribute the leakage by the last temperatures, then solve for its total.
        for _ in 0..MAX_ITERATIONS {
            let watts: Vec<f64> = areas
                .iter()
                .zip(&equilibrium.kelvins)
                .map(|(&area, &kelvin)| self.watts(area, kelvin))
                .collect();
            let sum: f64 = watts.iter().sum();
            if sum < 1e-200 {
                return Ok(Equilibrium { watts, ..equilibrium });
            }
            let fractions: Vec<f64> = watts.iter().map(|watts| watts / sum).collect();
            let response = respond(&fractions)?;
            let (total, is_steady) = self.solve_total_power(areas, base, &response);
            let kelvins: Vec<f64> =
                base.iter().zip(&response).map(|(base, response)| base + total * response).collect();
            let has_converged =
                kelvins.iter().zip(&equilibrium.kelvins).all(|(new, old)| (new - old).abs() <= tolerance);
            equilibrium = Equilibrium {
                watts: fractions.iter().map(|fraction| fraction * total).collect(),
                kelvins,
                is_steady,
                response,
            };
            if has_converged {
                break;
            }
        }
        Ok(equilibrium)
    }

    /// Runs [`Self::equilibrium`] on a thermal model whose blocks also dissipate `watts`.
    pub fn equilibrium_on(
        &self,
        model: &ThermalModel,
        areas: &[f64],
        watts: &[f64],
        ambient: f64,
        progress: Progress,
    ) -> Result<Equilibrium, String> {
        let rises = model.steady_rises(watts, &sub_progress(progress, 0.0, 0.2))?;
        let (base, solver): (Vec<f64>, _) =
            (rises.iter().map(|rise| ambient + rise).collect(), model.solver()?);
        let mut done = 0.2;
        self.equilibrium(areas, &base, 1e-4, &mut |fractions| {
            let from = done;
            done = from + 0.3 * (1.0 - from);
            solver.rises(fractions, &sub_progress(progress, from, done))
        })
    }

    /// For a chip in thermal runaway, returns the largest convection resistance, in K/W, that gives a steady state.
    /// Returns `None` if it runs away even at zero resistance.
    pub fn critical_resistance(
        &self,
        model: &ThermalModel,
        areas: &[f64],
        watts: &[f64],
        ambient: f64,
        progress: Progress,
    ) -> Result<Option<f64>, String> {
        const ROUNDS: usize = 3;
        let (mut model, total, initial_resistance) =
            (model.clone(), watts.iter().sum::<f64>(), model.stack.convection_resistance);
        for iteration in 0..ROUNDS {
            let [from, to] = [iteration, iteration + 1].map(|done| done as f64 / ROUNDS as f64);
            let Equilibrium { response, .. } =
                self.equilibrium_on(&model, areas, watts, ambient, &sub_progress(progress, from, to))?;
            let (rises, current) = (model.steady_rises(watts, &|_| {})?, model.stack.convection_resistance);
            // A change of resistance shifts all blocks almost equally. The next iteration corrects the remainder.
            let is_steady_at = |resistance: f64| {
                let base: Vec<f64> =
                    rises.iter().map(|rise| ambient + rise + (resistance - current) * total).collect();
                let response: Vec<f64> = response.iter().map(|rise| rise + resistance - current).collect();
                self.solve_total_power(areas, &base, &response).1
            };
            let (mut steady, mut runaway) = (0.0, initial_resistance);
            for _ in 0..40 {
                let middle = (steady + runaway) / 2.0;
                *(if is_steady_at(middle) { &mut steady } else { &mut runaway }) = middle;
            }
            model.stack.convection_resistance = steady;
        }
        Ok(Some(model.stack.convection_resistance).filter(|&resistance| resistance > 0.0))
    }
}
