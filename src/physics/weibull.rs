//! Conversions between wear and cumulative hazard for many Weibull units of one shape.

use super::life::simd_pow;
use wide::f64x4;

fn powers(values: f64x4, exponent: f64) -> f64x4 {
    let is_zero = values.simd_le(f64x4::splat(1e-300));
    is_zero.select(f64x4::ZERO, simd_pow(is_zero.select(f64x4::ONE, values), exponent))
}

/// Raises each value to a positive `exponent`: the shape turns wear into cumulative hazard, and its inverse back.
pub fn raise(values: &mut [f64], exponent: f64) {
    let (quads, rest) = values.as_chunks_mut::<4>();
    for quad in quads.iter_mut().filter(|quad| quad.iter().any(|&value| value > 0.0)) {
        *quad = powers(f64x4::new(*quad), exponent).to_array();
    }
    if rest.iter().any(|&value| value > 0.0) {
        let padded = std::array::from_fn(|lane| rest.get(lane).copied().unwrap_or(1.0));
        rest.copy_from_slice(&powers(f64x4::new(padded), exponent).to_array()[..rest.len()]);
    }
}

/// Returns the sum of the cumulative hazards of units with these `wears`.
pub fn total_hazard(wears: &[f64x4], shape: f64) -> f64 {
    wears.iter().fold(f64x4::ZERO, |sum, &wears| sum + powers(wears, shape)).reduce_add()
}

/// Returns the expected lifetime given a trial's order and relative times of failures (conditional Monte Carlo).
/// The trial lasted `life`, with `failures` failures and a total cumulative hazard of `hazard`.
///
/// The rates must depend only on which units have failed. The total hazard is then gamma distributed.
pub fn conditional_mean_life(life: f64, failures: usize, hazard: f64, shape: f64) -> f64 {
    if failures == 0 {
        return life;
    }
    let count = failures as f64;
    life * libm::exp(libm::lgamma(count + 1.0 / shape) - libm::lgamma(count) - libm::log(hazard) / shape)
}
