//! Temperature-dependent leakage power, and the self-consistent (electrothermal) steady state.

use super::model::ThermalModel;
use crate::numeric::{Progress, part_of};

/// Limit on the Newton and the fixed-point iterations. The fixed-point iteration typically takes five.
const MOST_ROUNDS: usize = 60;
/// Exponents are clamped to this value, to avoid overflow.
const MOST_EXPONENT: f64 = 200.0;

/// Each block leaks `watts_per_area` × its area × exp(`per_kelvin` × (its temperature − `kelvin`)).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Leakage {
    pub watts_per_area: f64,
    pub kelvin: f64,
    pub per_kelvin: f64,
}

/// Each block's self-consistent leakage and temperature.
#[derive(Clone, Debug)]
pub(crate) struct Balance {
    pub watts: Vec<f64>,
    pub kelvins: Vec<f64>,
    /// False in thermal runaway: there is no steady state, and the values are the closest approach to one.
    pub is_steady: bool,
    /// Each block's rise per watt of total leakage, at the present distribution of leakage.
    response: Vec<f64>,
}

/// Returns the blocks' rises for the given block powers.
type Respond<'a, Fault> = &'a mut dyn FnMut(&[f64]) -> Result<Vec<f64>, Fault>;

impl Leakage {
    pub fn watts(&self, area: f64, kelvin: f64) -> f64 {
        self.watts_per_area * area * libm::exp((self.per_kelvin * (kelvin - self.kelvin)).min(MOST_EXPONENT))
    }

    /// Returns the smallest total power P that equals the leakage at temperatures `base` + P × `response`, and whether
    /// one exists. The leakage is convex in P, so Newton's method from zero never overshoots.
    fn total(&self, areas: &[f64], base: &[f64], response: &[f64]) -> (f64, bool) {
        let excess_and_slope = |total: f64| {
            let blocks = areas.iter().zip(base).zip(response);
            blocks.fold((-total, -1.0), |(excess, slope), ((&area, base), response)| {
                let watts = self.watts(area, base + total * response);
                (excess + watts, slope + watts * self.per_kelvin * response)
            })
        };
        let (mut before, mut total) = (0.0, 0.0);
        for _ in 0..MOST_ROUNDS {
            let (excess, slope) = excess_and_slope(total);
            if excess <= 1e-9 * total {
                break;
            }
            if slope >= 0.0 {
                for _ in 0..20 {
                    let middle = (before + total) / 2.0;
                    *(if excess_and_slope(middle).1 < 0.0 { &mut before } else { &mut total }) = middle;
                }
                return (before, false);
            }
            (before, total) = (total, total - excess / slope);
        }
        (total, true)
    }

    /// Solves for leakage and temperature, to about `tolerance` kelvin. `areas` are the leaking areas, and `base` the
    /// temperatures without leakage.
    pub fn balance<Fault>(
        &self,
        areas: &[f64],
        base: &[f64],
        tolerance: f64,
        respond: Respond<Fault>,
    ) -> Result<Balance, Fault> {
        let mut balance = Balance {
            watts: Vec::new(),
            kelvins: base.to_vec(),
            is_steady: true,
            response: vec![0.0; base.len()],
        };
        // Fixed-point iteration: distribute the leakage by the last temperatures, then solve for its total.
        for _ in 0..MOST_ROUNDS {
            let watts: Vec<f64> =
                areas.iter().zip(&balance.kelvins).map(|(&area, &kelvin)| self.watts(area, kelvin)).collect();
            let sum: f64 = watts.iter().sum();
            if sum < 1e-200 {
                return Ok(Balance { watts, ..balance });
            }
            let shares: Vec<f64> = watts.iter().map(|watts| watts / sum).collect();
            let response = respond(&shares)?;
            let (total, is_steady) = self.total(areas, base, &response);
            let kelvins: Vec<f64> =
                base.iter().zip(&response).map(|(base, response)| base + total * response).collect();
            let is_settled =
                kelvins.iter().zip(&balance.kelvins).all(|(new, old)| (new - old).abs() <= tolerance);
            balance = Balance {
                watts: shares.iter().map(|share| share * total).collect(),
                kelvins,
                is_steady,
                response,
            };
            if is_settled {
                break;
            }
        }
        Ok(balance)
    }

    /// Runs [`Self::balance`] on a thermal model whose blocks also dissipate `watts`.
    pub fn balance_on(
        &self,
        model: &ThermalModel,
        areas: &[f64],
        watts: &[f64],
        ambient: f64,
        progress: Progress,
    ) -> Result<Balance, String> {
        let rises = model.steady_rises(watts, &part_of(progress, 0.0, 0.2))?;
        let (base, solver): (Vec<f64>, _) =
            (rises.iter().map(|rise| ambient + rise).collect(), model.solver()?);
        let mut done = 0.2;
        self.balance(areas, &base, 1e-4, &mut |shares| {
            let from = done;
            done = from + 0.3 * (1.0 - from);
            solver.rises(shares, &part_of(progress, from, done))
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
        let (mut model, total, given) =
            (model.clone(), watts.iter().sum::<f64>(), model.stack.convection_resistance);
        for round in 0..ROUNDS {
            let [from, to] = [round, round + 1].map(|done| done as f64 / ROUNDS as f64);
            let Balance { response, .. } =
                self.balance_on(&model, areas, watts, ambient, &part_of(progress, from, to))?;
            let (rises, present) = (model.steady_rises(watts, &|_| {})?, model.stack.convection_resistance);
            // A change of resistance shifts all blocks almost equally. The next iteration corrects the remainder.
            let is_steady_at = |resistance: f64| {
                let base: Vec<f64> =
                    rises.iter().map(|rise| ambient + rise + (resistance - present) * total).collect();
                let response: Vec<f64> = response.iter().map(|rise| rise + resistance - present).collect();
                self.total(areas, &base, &response).1
            };
            let (mut steady, mut running_away) = (0.0, given);
            for _ in 0..40 {
                let middle = (steady + running_away) / 2.0;
                *(if is_steady_at(middle) { &mut steady } else { &mut running_away }) = middle;
            }
            model.stack.convection_resistance = steady;
        }
        Ok(Some(model.stack.convection_resistance).filter(|&resistance| resistance > 0.0))
    }
}
