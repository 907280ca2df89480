//! An upper confidence bound on the cumulative hazard, from failure counts alone.

use crate::numeric::poisson::at_least;
use crate::numeric::quadrature::integrate;
use crate::numeric::roots::find_root_decreasing;

/// Above this fraction failed, the χ² bound is optimistic, because it counts failed units as running to the end.
const MAX_FAILED_FRACTION: f64 = 0.1;
/// The likelihood is integrated until its logarithm is this far below the maximum.
const LOG_DENSITY_CUTOFF: f64 = 40.0;

#[derive(Clone, Copy)]
pub struct TestCount {
    pub units: f64,
    pub failed: f64,
    /// Each unit's cumulative hazard is proportional to this.
    pub exposure: f64,
}

impl TestCount {
    pub fn has_many_failures(&self) -> bool {
        self.failed > MAX_FAILED_FRACTION * self.units
    }
}

/// Returns the upper bound on the cumulative hazard per unit exposure. At least one unit must have survived.
pub fn hazard_bound(counts: &[TestCount], confidence: f64) -> f64 {
    let failed: f64 = counts.iter().map(|count| count.failed).sum();
    let exposure: f64 = counts.iter().map(|count| count.units * count.exposure).sum();
    if counts.iter().any(TestCount::has_many_failures) {
        return binomial_bound(counts, confidence, (failed + 1.0) / exposure);
    }
    // Half of χ² with 2f + 2 degrees of freedom is a gamma variable of shape f + 1.
    find_root_decreasing(|mean| -at_least(failed as u32 + 1, mean), -confidence, failed + 1.0) / exposure
}

/// Returns the `confidence` quantile of the normalised binomial likelihood of the hazard. For one test this is the
/// Clopper–Pearson bound, and for few failures it tends to the χ² bound.
fn binomial_bound(counts: &[TestCount], confidence: f64, guess: f64) -> f64 {
    // The log density of ln(hazard), which is concave.
    let log_density = |hazard: f64| {
        let test_log_likelihood = |count: &TestCount| {
            let unit_hazard = (hazard * count.exposure).max(1e-300);
            count.failed * libm::log(-libm::expm1(-unit_hazard)) - (count.units - count.failed) * unit_hazard
        };
        libm::log(hazard) + counts.iter().map(test_log_likelihood).sum::<f64>()
    };
    let mode =
        find_root_decreasing(|hazard| log_density(hazard * (1.0 + 1e-6)) - log_density(hazard), 0.0, guess);
    let log_density_drop = |log_ratio: f64| log_density(mode) - log_density(mode * libm::exp(log_ratio));
    let cutoff_distance = |side: f64| {
        find_root_decreasing(
            |distance| -log_density_drop(side * distance).min(1e3),
            -LOG_DENSITY_CUTOFF,
            0.01,
        )
    };
    let (start, width) = (-cutoff_distance(-1.0), cutoff_distance(-1.0) + cutoff_distance(1.0));
    let area = |length: f64| {
        integrate(
            &|log_ratio| libm::exp(-log_density_drop(log_ratio)),
            start,
            start + length.min(width),
            1e-7,
        )
        .0
    };
    mode * libm::exp(start + find_root_decreasing(|length| -area(length), -confidence * area(width), -start))
}
