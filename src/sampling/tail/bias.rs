//! The four bases whose weighted sum is the hazard that a step adds to each unit.
//!
//! Each basis is normalised to a total by the horizon of a little less than the number of failures still needed. The
//! bias therefore adapts to the state: it grows as time runs out, and fades if a failure speeds the other units up.

use super::process::Units;
use super::step::Aim;
use wide::f64x4;

/// The lane of the basis that follows the true hazards.
pub(super) const PROPORTIONAL: usize = 0;
/// The lane of the basis that follows the true hazards but lets no part take more than one failure's worth. With a
/// cut set, it acts on the required parts instead, and the other bases on the other parts.
pub(super) const CAPPED: usize = 1;
/// The lane of the basis that is equal for all parts (balanced failure biasing). It reaches rare but fatal failures.
pub(super) const BALANCED: usize = 2;
/// The lane of the basis that grows as √H. It favours early failures, which leave time for their successors to wear.
const EARLY: usize = 3;

/// Subtracted from the number of failures needed. The last failure then falls almost uniformly in hazard.
const SHORTFALL: f64 = 0.7;
const MAX_CAPPING_PASSES: usize = 6;

/// Each basis's coefficient for each unit: the added hazard per unit of H, or in the `EARLY` lane per unit of √H.
#[derive(Default)]
pub(super) struct Bases {
    pub coefficients: Vec<f64x4>,
    /// For a unit that starts to wear during the step.
    pub default_coefficients: f64x4,
    /// The hazard that each basis adds by the horizon.
    pub totals: f64x4,
    /// The true hazard that all units gain by the horizon.
    pub true_total: f64,
    /// For each part: the hazard that one member gains by the horizon, and the number of members.
    parts: Vec<[f64; 2]>,
}

/// Returns the factors of the coefficients in the hazard added while the true hazard grows from `from` to `to`.
#[inline]
pub(super) fn exposure(from: f64, to: f64) -> f64x4 {
    let increase = to - from;
    f64x4::new([increase, increase, increase, to.sqrt() - from.sqrt()])
}

/// Returns the derivative of [`exposure`] at this cumulative `hazard`.
pub(super) fn exposure_rate(hazard: f64) -> f64x4 {
    f64x4::new([1.0, 1.0, 1.0, 0.5 / (hazard + 1e-300).sqrt()])
}

/// Returns the true cumulative hazard at which a unit now at `hazard` has gained `biased` more in biased hazard.
/// `added` is the unit's coefficients times their weights.
#[inline]
pub(super) fn invert(added: f64x4, hazard: f64, biased: f64) -> f64 {
    let added = added.to_array();
    // The biased hazard is quadratic in √H.
    let (quadratic, root) = (1.0 + added[PROPORTIONAL] + added[CAPPED] + added[BALANCED], hazard.sqrt());
    let linear = 2.0 * quadratic * root + added[EARLY];
    let increase = 2.0 * biased / (linear + (linear * linear + 4.0 * quadratic * biased).sqrt());
    hazard + increase * (increase + 2.0 * root)
}

impl Bases {
    /// Sets every coefficient to zero, which leaves the hazards as they are.
    pub fn clear(&mut self, units: &Units) {
        self.coefficients.clear();
        self.coefficients.resize(units.len(), f64x4::ZERO);
        (self.default_coefficients, self.totals, self.true_total) = (f64x4::ZERO, f64x4::ZERO, 0.0);
    }

    /// Sets the bases for the failures still needed, which include any required parts.
    pub fn set(&mut self, units: &Units, &Aim { needed, required, is_scale_free, .. }: &Aim) {
        self.clear(units);
        self.parts.clear();
        self.parts.resize(units.parts.iter().max().map_or(0, |&last| last as usize + 1), [0.0; 2]);
        let required_parts = required.unwrap_or_default();
        // For the parts that are not required: the true hazard, the increase in √H and the number of members.
        let (mut optional_total, mut root_total, mut members) = (0.0, 0.0, 0.0);
        for (unit, &index) in units.parts.iter().enumerate() {
            let (count, increase) = (units.counts[unit], units.increase(unit));
            if !(count * increase > 0.0) {
                continue;
            }
            let part = &mut self.parts[index as usize];
            self.true_total += count * increase;
            if !required_parts.contains(&index) {
                optional_total += count * increase;
                root_total += count * (units.horizon_hazards[unit].sqrt() - units.hazards[unit].sqrt());
                members += count - part[1];
            }
            *part = [part[0] + increase, count];
        }
        let per_failure =
            if is_scale_free { optional_total / needed as f64 } else { 1.0 - SHORTFALL / needed as f64 };
        let total = if members > 0.0 { per_failure * (needed - required_parts.len()) as f64 } else { 0.0 };
        let ratio = |denominator: f64| if denominator > 0.0 { total / denominator } else { 0.0 };
        let (proportional, balanced) = (ratio(optional_total), ratio(members));
        // √H does not keep its ratio to H as the scale of time changes.
        let early = if is_scale_free { 0.0 } else { ratio(root_total) };
        let (uncapped, cap) = match required {
            Some(_) => (0.0, 0.0),
            None if members * per_failure <= total => (f64::INFINITY, balanced),
            None => (self.factor_under_cap(total, per_failure, proportional), per_failure),
        };
        self.default_coefficients =
            f64x4::new([proportional, uncapped.min(proportional), proportional, early]);
        let mut capped_total = 0.0;
        for (unit, (coefficients, index)) in self.coefficients.iter_mut().zip(&units.parts).enumerate() {
            let increase = units.total_increase(unit);
            if !(increase > 0.0) {
                *coefficients = self.default_coefficients;
                continue;
            }
            let inverse = 1.0 / self.parts[*index as usize][0];
            let lanes = if required_parts.contains(index) {
                [0.0, per_failure * inverse, 0.0, 0.0]
            } else {
                let capped = if cap * inverse < uncapped { cap * inverse } else { uncapped };
                [proportional, capped, balanced * inverse, early]
            };
            capped_total += lanes[CAPPED] * increase;
            *coefficients = f64x4::new(lanes);
        }
        self.totals = f64x4::new([total, capped_total, total, early * root_total]);
    }

    /// Raises `factor` until the parts' hazards, scaled by it and then capped, sum to about `total`.
    fn factor_under_cap(&self, total: f64, cap: f64, mut factor: f64) -> f64 {
        for _ in 0..MAX_CAPPING_PASSES {
            let (mut capped, mut uncapped) = (0.0, 0.0);
            for &[hazard, count] in &self.parts {
                if factor * hazard >= cap { capped += count * cap } else { uncapped += count * hazard }
            }
            let next = (total - capped) / uncapped;
            if !(next > 1.01 * factor && next.is_finite()) {
                break;
            }
            factor = next;
        }
        factor
    }
}
