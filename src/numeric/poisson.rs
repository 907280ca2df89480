//! Poisson chances, as sums of positive terms that keep their digits however small.

/// The chance of exactly `count` events, when `mean` are expected.
fn exactly(count: f64, mean: f64) -> f64 {
    libm::exp(count * libm::log(mean.max(1e-300)) - mean - libm::lgamma(count + 1.0))
}

/// The mean of `rising[events]`, when `mean` events are expected. Its last entry stands for all further counts.
pub fn mean_of(rising: &[f64], mean: f64) -> f64 {
    let last = rising.len() - 1;
    // Fewer events than this are both rare and of less weight.
    let first = (mean - 9.0 * mean.sqrt() - 25.0).max(0.0);
    if !(first < last as f64) {
        return rising[last];
    }
    let (mut chance, mut sum) = (exactly(first.floor(), mean), 0.0);
    for events in first as usize.. {
        sum += chance * rising[events.min(last)];
        chance *= mean / (events + 1) as f64;
        if events as f64 > mean && chance <= 1e-17 * sum {
            break;
        }
    }
    sum
}

/// The chance of at least `count` events, when `mean` are expected: the regularised gamma function P(count, mean).
/// The library's gives 0 for any mean under 1e-15.
pub fn at_least(count: u32, mean: f64) -> f64 {
    let count = f64::from(count);
    if count == 0.0 || mean > 1e15 {
        return 1.0;
    }
    // The terms fall on the far side of `count` from the mean, so that side is the one summed.
    let is_rare = mean < count;
    let mut events = if is_rare { count } else { count - 1.0 };
    let (first, mut term, mut sum) = (exactly(events, mean), 1.0, 0.0);
    while term > 1e-12 * sum {
        sum += term;
        term *= if is_rare { mean / (events + 1.0) } else { events / mean };
        events += if is_rare { 1.0 } else { -1.0 };
    }
    if is_rare { first * sum } else { 1.0 - first * sum }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_sums_agree_with_the_library_and_with_each_other() {
        for count in [1, 2, 7, 130, 5000] {
            let mut step = vec![0.0; count as usize];
            step.push(1.0);
            for mean in [0.9, 1.0, 1.1, 3.0].map(|share| share * f64::from(count)) {
                let expected = statrs::function::gamma::gamma_lr(count.into(), mean);
                assert!((at_least(count, mean) / expected - 1.0).abs() < 1e-9, "{count} {mean}");
                assert!((mean_of(&step, mean) / expected - 1.0).abs() < 1e-9, "{count} {mean}");
            }
        }
    }

    #[test]
    fn a_tiny_mean_gives_the_first_term() {
        assert!((at_least(3, 1e-30) * 6e90 - 1.0).abs() < 1e-12);
        assert!((mean_of(&[0.0, 0.0, 0.0, 1.0], 1e-30) * 6e90 - 1.0).abs() < 1e-12);
    }
}
