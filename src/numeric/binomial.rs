//! Binomial probabilities for up to millions of units, without underflow.

use super::special::normal_factor;

/// Calls `visit(count, probability)` for each number of failures up to `most`, when each of `units` has failed with
/// probability 1 − exp(−`hazard`). Skips counts whose probability is below 1e-18 of the largest one visited.
pub fn for_likely_counts(units: usize, most: usize, hazard: f64, mut visit: impl FnMut(usize, f64)) {
    let n = units as f64;
    let failed = -libm::expm1(-hazard);
    if !(failed > 0.0) {
        return visit(0, 1.0);
    }
    let odds = libm::expm1(hazard);
    let peak = (((n + 1.0) * failed) as usize).min(most);
    let k = peak as f64;
    let ways = libm::lgamma(n + 1.0) - libm::lgamma(k + 1.0) - libm::lgamma(n - k + 1.0);
    let highest = libm::exp(ways + k * libm::log(failed) - (n - k) * hazard);
    visit(peak, highest);

    let mut chance = highest;
    for count in peak + 1..=most {
        chance *= odds * (n - count as f64 + 1.0) / count as f64;
        if !(chance > 1e-18 * highest) {
            break;
        }
        visit(count, chance);
    }
    chance = highest;
    for count in (0..peak).rev() {
        chance *= (count as f64 + 1.0) / (odds * (n - count as f64));
        if !(chance > 1e-18 * highest) {
            break;
        }
        visit(count, chance);
    }
}

/// Returns P(X ≤ `most`) and P(X = `most`), where X is the number of failed units.
pub fn at_most(units: usize, most: usize, hazard: f64) -> (f64, f64) {
    let (mut total, mut last) = (0.0, 0.0);
    for_likely_counts(units, most, hazard, |count, chance| {
        total += chance;
        if count == most {
            last = chance;
        }
    });
    (total.min(1.0), last)
}

/// Returns P(X > `most`), where X is the number of failed units. Summed directly, so small values stay accurate.
pub(crate) fn more_than(units: usize, most: usize, hazard: f64) -> f64 {
    if !(hazard > 1e-300) {
        return 0.0;
    }
    // Count the survivors instead of the failures.
    at_most(units, units - most - 1, -libm::log(-libm::expm1(-hazard))).0
}

/// Returns a cumulative hazard at which P(at most `most` units have failed) ≤ `rarity`. Requires `most < units`.
pub fn hazard_beyond(units: usize, most: usize, rarity: f64) -> f64 {
    let mut hazard = (most as f64 + 1.0) / units as f64;
    while at_most(units, most, hazard).0 > rarity {
        hazard *= 1.2;
    }
    hazard
}

/// Returns the ranks (1 is the smallest) of the order statistics of `draws` independent samples that bracket the
/// `share` quantile with at least this `confidence`. A rank is `None` if the sample is too small to bound that side.
pub(crate) fn ranks_around(share: f64, draws: u64, confidence: f64) -> [Option<u64>; 2] {
    let (count, tail) = (draws as f64, (1.0 - confidence) / 2.0);
    let [first, last] = if count * share > 1e3 {
        let reach = normal_factor(confidence) * (count * share * (1.0 - share)).sqrt();
        [(count * share - reach).floor() as u64, (count * share + reach).ceil() as u64 + 1]
    } else {
        // The quantile is below the k-th order statistic exactly when fewer than k samples are below the quantile.
        let mut chances = vec![0.0; draws as usize + 1];
        for_likely_counts(draws as usize, draws as usize, -libm::log1p(-share), |under, chance| {
            chances[under] = chance
        });
        let within_tail = |chances: &mut dyn Iterator<Item = &f64>| {
            let sums = chances.scan(0.0, |sum, chance| {
                *sum += chance;
                Some(*sum)
            });
            sums.take_while(|&sum| sum <= tail).count() as u64
        };
        [within_tail(&mut chances.iter()), draws + 1 - within_tail(&mut chances.iter().rev())]
    };
    [first, last].map(|rank| (1..=draws).contains(&rank).then_some(rank))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_of_three_has_its_closed_form() {
        let alive = (-0.7f64).exp();
        let (total, last) = at_most(3, 1, 0.7);
        assert!((total - (3.0 * alive.powi(2) - 2.0 * alive.powi(3))).abs() < 1e-14);
        assert!((last - 3.0 * alive.powi(2) * (1.0 - alive)).abs() < 1e-14);
    }

    #[test]
    fn the_median_of_a_hundred_lies_between_the_tabled_ranks() {
        assert_eq!(ranks_around(0.5, 100, 0.95), [Some(40), Some(61)]);
        assert_eq!(ranks_around(0.5, 5, 0.95), [None, None]);
        assert_eq!(ranks_around(0.01, 50, 0.95), [None, Some(3)]);
    }

    #[test]
    fn the_chances_of_many_units_sum_to_one() {
        assert!((at_most(100_000, 99_999, 0.5).0 - 1.0).abs() < 1e-9);
    }
}
