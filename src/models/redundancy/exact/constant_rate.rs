//! Exponential core lifetimes: the sojourn times in the states are independent and exponential.

use super::super::system::System;
use super::state_wear::StateWear;
use crate::lifetime::ExactLife;
use crate::numeric::poisson;
use crate::sampling::Estimate;

/// The maximum number of state updates to spend on an exact curve.
const MAX_UPDATES: usize = 30_000_000;
const MAX_JUMPS: usize = 1_000_000;

pub fn mean_wear(system: &System, rate: f64) -> StateWear {
    let means =
        (0..system.state_count()).map(|failed| 1.0 / (rate * system.working_cores(failed) as f64)).collect();
    StateWear { means, errors: vec![] }
}

/// A hypoexponential distribution (a sum of exponential stages), evaluated by uniformisation at the rate of the
/// fastest stage. All terms are positive, so equal or nearly equal rates cause no cancellation.
pub struct Hypoexponential {
    rate: f64,
    /// The survival probability after each number of Poisson events. `failed` has the probability of failure.
    survival: Vec<f64>,
    failed: Vec<f64>,
}

impl Hypoexponential {
    /// Returns `None` if there are too many stages, or their rates differ too much.
    pub fn new(mean_times: &[f64]) -> Option<Self> {
        let shortest = mean_times.iter().copied().fold(f64::INFINITY, f64::min);
        let mut probabilities = vec![0.0; mean_times.len()];
        probabilities[0] = 1.0;
        let (mut first, mut last, mut updates) = (0, 0, 0);
        let (mut survival, mut failed) = (vec![1.0], vec![0.0]);
        while first < probabilities.len() {
            last = (last + 1).min(probabilities.len() - 1);
            let mut inflow = 0.0;
            for (probability, mean) in probabilities[first..=last].iter_mut().zip(&mean_times[first..]) {
                let outflow = *probability * (shortest / mean);
                *probability += inflow - outflow;
                inflow = outflow;
            }
            survival.push(probabilities[first..=last].iter().sum());
            let absorbed = if last + 1 == probabilities.len() { inflow } else { 0.0 };
            failed.push(failed[failed.len() - 1] + absorbed);
            updates += last + 1 - first;
            if updates > MAX_UPDATES || survival.len() > MAX_JUMPS {
                return None;
            }
            while first <= last && probabilities[first] < 1e-18 {
                first += 1;
            }
        }
        survival.push(0.0);
        Some(Self { rate: 1.0 / shortest, survival, failed })
    }
}

impl ExactLife for Hypoexponential {
    fn at(&self, time: f64) -> (f64, f64) {
        let mean = (self.rate * time).min(1e9);
        let half_width = 9.0 * mean.sqrt() + 25.0;
        let first = (mean - half_width).max(0.0) as usize;
        let log_probability =
            first as f64 * libm::log(mean.max(1e-300)) - mean - libm::lgamma(first as f64 + 1.0);
        let (mut probability, mut survival, mut absorbed) = (libm::exp(log_probability), 0.0, 0.0);
        for (events, pair) in self.survival.windows(2).enumerate().skip(first).take(2 * half_width as usize) {
            survival += probability * pair[0];
            absorbed += probability * (pair[0] - pair[1]).max(0.0);
            probability *= mean / (events + 1) as f64;
        }
        (survival.min(1.0), absorbed * self.rate)
    }

    fn error(&self) -> f64 {
        1e-8
    }

    fn failed(&self, time: f64) -> Estimate {
        Estimate::with_relative_error(poisson::expectation(&self.failed, self.rate * time), 1e-7)
            .capped_at(1.0)
    }
}
