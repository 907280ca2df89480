//! Graceful degradation: the number of failed cores at any wear is binomial.

use super::super::system::System;
use super::state_wear::StateWear;
use crate::lifetime::ExactLife;
use crate::numeric::binomial::{at_most, for_each_likely_count, hazard_upper_bound, more_than};
use crate::physics::life::LifeLaw;
use crate::sampling::Estimate;

/// Returns the mean wear accumulated while exactly 0, 1, … `states` − 1 of the `cores` have failed.
///
/// In the logarithm of the cumulative hazard each integrand is smooth and bell-shaped, so the trapezoid rule
/// converges geometrically. The error is estimated from the difference between the even and odd nodes.
pub fn mean_wear(law: LifeLaw, cores: usize, states: usize) -> StateWear {
    let step = 0.4 / (states as f64 + 12.0).sqrt();
    let min_log_hazard = libm::log(1e-13 / cores as f64);
    let max_log_hazard = libm::log(hazard_upper_bound(cores, states - 1, 1e-30));
    let mut sums = vec![[0.0; 2]; states];
    for node in 0..((max_log_hazard - min_log_hazard) / step) as usize {
        let hazard = libm::exp(min_log_hazard + node as f64 * step);
        let wear = law.wear_at(hazard);
        let slope = wear / law.weibull_slope(hazard);
        for_each_likely_count(cores, states - 1, hazard, |failed, probability| {
            // The first state is integrated by parts; otherwise its integrand decays too slowly towards zero wear.
            sums[failed][node % 2] +=
                probability * if failed == 0 { wear * cores as f64 * hazard } else { slope };
        });
    }
    StateWear {
        means: sums.iter().map(|[even, odd]| step * (even + odd)).collect(),
        errors: sums.iter().map(|[even, odd]| step * ((even - odd).abs() + 1e-9 * even)).collect(),
    }
}

/// The lifetime distribution of a system with no spares and a constant wear rate: an order statistic.
pub struct OrderStatistic(pub System);

impl ExactLife for OrderStatistic {
    fn at(&self, time: f64) -> (f64, f64) {
        let System { cores, required, law, .. } = self.0;
        let wear = time * self.0.wear_rate(0);
        let hazard = law.cumulative_hazard(wear);
        if !(hazard < 600.0) {
            return (0.0, 0.0);
        }
        let (reliability, critical_probability) = at_most(cores, cores - required, hazard);
        (reliability, critical_probability * required as f64 * law.hazard_per_log_wear(wear, hazard) / time)
    }

    fn failed(&self, time: f64) -> Estimate {
        let System { cores, required, law, .. } = self.0;
        let hazard = law.cumulative_hazard(time * self.0.wear_rate(0));
        Estimate::with_relative_error(more_than(cores, cores - required, hazard), 1e-8).capped_at(1.0)
    }
}
