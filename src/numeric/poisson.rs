//! Poisson probabilities, computed as sums of positive terms so that small values stay accurate.

/// Returns P(N = `count`) for N ~ Poisson(`mean`).
fn pmf(count: f64, mean: f64) -> f64 {
    libm::exp(count * libm::log(mean.max(1e-300)) - mean - libm::lgamma(count + 1.0))
}

/// Returns the mean of `values[N]` for N ~ Poisson(`mean`). `values` is non-decreasing,
/// and its last entry applies to all larger N.
pub fn expectation(values: &[f64], mean: f64) -> f64 {
    let last = values.len() - 1;
    // Smaller counts are negligible: they are improbable, and their values are no larger.
    let first = (mean - 9.0 * mean.sqrt() - 25.0).max(0.0);
    if !(first < last as f64) {
        return values[last];
    }
    let (mut probability, mut sum) = (pmf(first.floor(), mean), 0.0);
    for events in first as usize.. {
        sum += probability * values[events.min(last)];
        probability *= mean / (events + 1) as f64;
        if events as f64 > mean && probability <= 1e-17 * sum {
            break;
        }
    }
    sum
}

/// Returns P(N ≥ `count`) for N ~ Poisson(`mean`): the regularised incomplete gamma function P(count, mean).
/// The statrs version returns 0 for any mean below 1e-15.
pub fn at_least(count: u32, mean: f64) -> f64 {
    let count = f64::from(count);
    if count == 0.0 || mean > 1e15 {
        return 1.0;
    }
    // Sum the tail on the side of `count` away from the mean, where the terms decrease.
    let is_upper_tail = mean < count;
    let mut events = if is_upper_tail { count } else { count - 1.0 };
    let (first, mut term, mut sum) = (pmf(events, mean), 1.0, 0.0);
    while term > 1e-12 * sum {
        sum += term;
        term *= if is_upper_tail { mean / (events + 1.0) } else { events / mean };
        events += if is_upper_tail { 1.0 } else { -1.0 };
    }
    if is_upper_tail { first * sum } else { 1.0 - first * sum }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tail_and_expectation_match_statrs() {
        for count in [1, 2, 7, 130, 5000] {
            let mut step = vec![0.0; count as usize];
            step.push(1.0);
            for mean in [0.9, 1.0, 1.1, 3.0].map(|ratio| ratio * f64::from(count)) {
                let expected = statrs::function::gamma::gamma_lr(count.into(), mean);
                assert!((at_least(count, mean) / expected - 1.0).abs() < 1e-9, "{count} {mean}");
                assert!((expectation(&step, mean) / expected - 1.0).abs() < 1e-9, "{count} {mean}");
            }
        }
    }

    #[test]
    fn tiny_mean_gives_leading_term() {
        assert!((at_least(3, 1e-30) * 6e90 - 1.0).abs() < 1e-12);
        assert!((expectation(&[0.0, 0.0, 0.0, 1.0], 1e-30) * 6e90 - 1.0).abs() < 1e-12);
    }
}
