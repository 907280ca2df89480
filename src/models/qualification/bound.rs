//! An upper confidence bound on the cumulative hazard, from failure counts alone.

use crate::numeric::poisson::at_least;
use crate::numeric::quadrature::integrate;
use crate::numeric::roots::falling_crossing;

/// Above this fraction failed, the χ² bound is optimistic, because it counts failed units as running to the end.
const MOST_FAILED: f64 = 0.1;
/// The likelihood is integrated until its logarithm is this far below the maximum.
const NEGLIGIBLE_FALL: f64 = 40.0;

#[derive(Clone, Copy)]
pub struct Count {
    pub units: f64,
    pub failed: f64,
    /// Each unit's cumulative hazard is proportional to this.
    pub exposure: f64,
}

impl Count {
    pub fn has_many_failures(&self) -> bool {
        self.failed > MOST_FAILED * self.units
    }
}

/// Returns the upper bound on the cumulative hazard per unit exposure. At least one unit must have survived.
pub fn hazard_bound(counts: &[Count], confidence: f64) -> f64 {
    let failed: f64 = counts.iter().map(|count| count.failed).sum();
    let exposure: f64 = counts.iter().map(|count| count.units * count.exposure).sum();
    if counts.iter().any(Count::has_many_failures) {
        return binomial_bound(counts, confidence, (failed + 1.0) / exposure);
    }
    // Half of χ² with 2f + 2 degrees of freedom is a gamma variable of shape f + 1.
    falling_crossing(|mean| -at_least(failed as u32 + 1, mean), -confidence, failed + 1.0) / exposure
}

/// Returns the `confidence` quantile of the normalised binomial likelihood of the hazard. For one test this is the
/// Clopper–Pearson bound, and for few failures it tends to the χ² bound.
fn binomial_bound(counts: &[Count], confidence: f64, guess: f64) -> f64 {
    // The log density of ln(hazard), which is concave.
    let log_density = |hazard: f64| {
        let of_test = |count: &Count| {
            let own = (hazard * count.exposure).max(1e-300);
            count.failed * libm::log(-libm::expm1(-own)) - (count.units - count.failed) * own
        };
        libm::log(hazard) + counts.iter().map(of_test).sum::<f64>()
    };
    let mode =
        falling_crossing(|hazard| log_density(hazard * (1.0 + 1e-6)) - log_density(hazard), 0.0, guess);
    let fall = |log: f64| log_density(mode) - log_density(mode * libm::exp(log));
    let reach =
        |side: f64| falling_crossing(|distance| -fall(side * distance).min(1e3), -NEGLIGIBLE_FALL, 0.01);
    let (start, width) = (-reach(-1.0), reach(-1.0) + reach(1.0));
    let area =
        |length: f64| integrate(&|log| libm::exp(-fall(log)), start, start + length.min(width), 1e-7).0;
    mode * libm::exp(start + falling_crossing(|length| -area(length), -confidence * area(width), -start))
}
