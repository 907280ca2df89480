//! Binomial probabilities for up to millions of units, without underflow.

use super::special::z_critical;
#[allow(deprecated)]
pub use crate::compat::aliases::binomial::*;

/// Calls `visit(count, probability)` for each number of failures up to `max_failures`, when each of `units` has failed
/// with probability 1 − exp(−`hazard`). Skips counts whose probability is below 1e-18 of the largest one visited.
pub fn for_each_likely_count(
    units: usize,
    max_failures: usize,
    hazard: f64,
    mut visit: impl FnMut(usize, f64),
) {
    let n = units as f64;
    let failure_probability = -libm::expm1(-hazard);
    if !(failure_probability > 0.0) {
        return visit(0, 1.0);
    }
    let odds = libm::expm1(hazard);
    let mode = (((n + 1.0) * failure_probability) as usize).min(max_failures);
    let k = mode as f64;
    let log_binomial = libm::lgamma(n + 1.0) - libm::lgamma(k + 1.0) - libm::lgamma(n - k + 1.0);
    let mode_probability = libm::exp(log_binomial + k * libm::log(failure_probability) - (n - k) * hazard);
    visit(mode, mode_probability);

    let mut probability = mode_probability;
    for count in mode + 1..=max_failures {
        probability *= odds * (n - count as f64 + 1.0) / count as f64;
        if !(probability > 1e-18 * mode_probability) {
            break;
        }
        visit(count, probability);
    }
    probability = mode_probability;
    for count in (0..mode).rev() {
        probability *= (count as f64 + 1.0) / (odds * (n - count as f64));
        if !(probability > 1e-18 * mode_probability) {
            break;
        }
        visit(count, probability);
    }
}

/// Returns P(X ≤ `max_failures`) and P(X = `max_failures`), where X is the number of failed units.
pub fn at_most(units: usize, max_failures: usize, hazard: f64) -> (f64, f64) {
    let (mut total, mut last) = (0.0, 0.0);
    for_each_likely_count(units, max_failures, hazard, |count, probability| {
        total += probability;
        if count == max_failures {
            last = probability;
        }
    });
    (total.min(1.0), last)
}

/// Returns P(X > `max_failures`), where X is the number of failed units. Summed directly, so small values stay accurate.
pub(crate) fn more_than(units: usize, max_failures: usize, hazard: f64) -> f64 {
    if !(hazard > 1e-300) {
        return 0.0;
    }
    // Count the survivors instead of the failures.
    at_most(units, units - max_failures - 1, -libm::log(-libm::expm1(-hazard))).0
}

/// Returns a cumulative hazard at which P(at most `max_failures` units have failed) ≤ `max_probability`. Requires
/// `max_failures < units`.
pub fn hazard_upper_bound(units: usize, max_failures: usize, max_probability: f64) -> f64 {
    let mut hazard = (max_failures as f64 + 1.0) / units as f64;
    while at_most(units, max_failures, hazard).0 > max_probability {
        hazard *= 1.2;
    }
    hazard
}

/// Returns the ranks (1 is the smallest) of the order statistics of `sample_size` independent samples that bracket the
/// `quantile_level` quantile with at least this `confidence`. A rank is `None` if the sample is too small to bound that
/// side.
pub(crate) fn quantile_rank_bounds(
    quantile_level: f64,
    sample_size: u64,
    confidence: f64,
) -> [Option<u64>; 2] {
    let (count, tail) = (sample_size as f64, (1.0 - confidence) / 2.0);
    let [first, last] = if count * quantile_level > 1e3 {
        let half_width = z_critical(confidence) * (count * quantile_level * (1.0 - quantile_level)).sqrt();
        [
            (count * quantile_level - half_width).floor() as u64,
            (count * quantile_level + half_width).ceil() as u64 + 1,
        ]
    } else {
        // The quantile is below the k-th order statistic exactly when fewer than k samples are below the quantile.
        let mut probabilities = vec![0.0; sample_size as usize + 1];
        for_each_likely_count(
            sample_size as usize,
            sample_size as usize,
            -libm::log1p(-quantile_level),
            |count_below, probability| probabilities[count_below] = probability,
        );
        let within_tail = |probabilities: &mut dyn Iterator<Item = &f64>| {
            let sums = probabilities.scan(0.0, |sum, probability| {
                *sum += probability;
                Some(*sum)
            });
            sums.take_while(|&sum| sum <= tail).count() as u64
        };
        [
            within_tail(&mut probabilities.iter()),
            sample_size + 1 - within_tail(&mut probabilities.iter().rev()),
        ]
    };
    [first, last].map(|rank| (1..=sample_size).contains(&rank).then_some(rank))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_out_of_three_matches_closed_form() {
        let reliability = (-0.7f64).exp();
        let (total, last) = at_most(3, 1, 0.7);
        assert!((total - (3.0 * reliability.powi(2) - 2.0 * reliability.powi(3))).abs() < 1e-14);
        assert!((last - 3.0 * reliability.powi(2) * (1.0 - reliability)).abs() < 1e-14);
    }

    #[test]
    fn quantile_rank_bounds_match_tables() {
        assert_eq!(quantile_rank_bounds(0.5, 100, 0.95), [Some(40), Some(61)]);
        assert_eq!(quantile_rank_bounds(0.5, 5, 0.95), [None, None]);
        assert_eq!(quantile_rank_bounds(0.01, 50, 0.95), [None, Some(3)]);
    }

    #[test]
    fn probabilities_sum_to_one_for_many_units() {
        assert!((at_most(100_000, 99_999, 0.5).0 - 1.0).abs() < 1e-9);
    }
}
