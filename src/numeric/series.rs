//! Truncated power series. There is no cancellation if all coefficients have the same sign.

#[allow(deprecated)]
pub use crate::compat::aliases::series::*;

/// Multiplies `series` by `factor` in place. `factor` must be at least as long as `series`.
pub fn multiply(series: &mut [f64], factor: &[f64]) {
    for degree in (0..series.len()).rev() {
        series[degree] = product_coefficient(series, factor, degree);
    }
}

/// Returns the coefficient of the given `degree` in the product of two series.
pub fn product_coefficient(left: &[f64], right: &[f64], degree: usize) -> f64 {
    left[..=degree].iter().zip(right[..=degree].iter().rev()).map(|(a, b)| a * b).sum()
}

/// Writes `base` to the power `exponent` into `result`, by repeated squaring.
pub fn pow(base: &[f64], exponent: usize, result: &mut [f64]) {
    result.fill(0.0);
    result[0] = 1.0;
    for bit in (0..usize::BITS - exponent.leading_zeros()).rev() {
        for degree in (0..result.len()).rev() {
            result[degree] = product_coefficient(result, result, degree);
        }
        if exponent >> bit & 1 == 1 {
            multiply(result, base);
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn pow_gives_binomial_coefficients() {
        let mut result = [0.0; 4];
        super::pow(&[1.0, 1.0, 0.0, 0.0], 11, &mut result);
        assert_eq!(result, [1.0, 11.0, 55.0, 165.0]);
    }
}
