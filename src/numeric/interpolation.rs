//! High-order interpolation between evenly spaced values.

/// Number of neighbouring values that one interpolation uses.
pub const STENCIL_WIDTH: usize = 10;

/// Lagrange weights for one position between grid points, reusable at any integer shift.
#[derive(Clone, Copy)]
pub struct Stencil {
    first: isize,
    weights: [f64; STENCIL_WIDTH],
}

impl Stencil {
    /// Returns the stencil for `position`, measured in grid steps from the first value.
    pub fn at(position: f64) -> Self {
        let first = position.floor() - (STENCIL_WIDTH / 2 - 1) as f64;
        let weights = std::array::from_fn(|node| {
            let others = (0..STENCIL_WIDTH).filter(|&other| other != node).map(|other| other as f64);
            let (numerator, denominator) = others.fold((1.0, 1.0), |(numerator, denominator), other| {
                (numerator * (position - first - other), denominator * (node as f64 - other))
            });
            numerator / denominator
        });
        Self { first: first as isize, weights }
    }

    /// Interpolates `values` at this position plus `shift` steps. Values beyond either end count as zero.
    #[inline]
    pub fn interpolate(&self, values: &[f64], shift: usize) -> f64 {
        let first = self.first + shift as isize;
        let weights = self.weights.iter().skip((-first).max(0) as usize);
        let values = values.get(first.max(0) as usize..).unwrap_or_default();
        weights.zip(values).map(|(weight, value)| weight * value).sum()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn reproduces_polynomial() {
        let values: Vec<f64> = (0..20).map(|x| f64::from(x).powi(7)).collect();
        let found = super::Stencil::at(-1.75).interpolate(&values, 10);
        assert!((found / 8.25f64.powi(7) - 1.0).abs() < 1e-12);
    }
}
