//! Exponential core lifetimes: the sojourn times in the states are independent and exponential.

use super::{System, Wear};
use crate::lifetime::ExactLife;
use crate::numeric::poisson;
use crate::sampling::Estimate;

/// The maximum number of state updates to spend on an exact curve.
const MOST_UPDATES: usize = 30_000_000;
const MOST_JUMPS: usize = 1_000_000;

pub fn wear(system: &System, rate: f64) -> Wear {
    let means = (0..system.states()).map(|failed| 1.0 / (rate * system.working(failed) as f64)).collect();
    Wear { means, errors: vec![] }
}

/// A hypoexponential distribution (a sum of exponential stages), evaluated by uniformisation at the rate of the
/// fastest stage. All terms are positive, so equal or nearly equal rates cause no cancellation.
pub struct PhaseChain {
    rate: f64,
    /// The survival probability after each number of Poisson events. `failed` has the probability of failure.
    alive: Vec<f64>,
    failed: Vec<f64>,
}

impl PhaseChain {
    /// Returns `None` if there are too many stages, or their rates differ too much.
    pub fn new(mean_times: &[f64]) -> Option<Self> {
        let shortest = mean_times.iter().copied().fold(f64::INFINITY, f64::min);
        let mut chances = vec![0.0; mean_times.len()];
        chances[0] = 1.0;
        let (mut first, mut last, mut updates) = (0, 0, 0);
        let (mut alive, mut failed) = (vec![1.0], vec![0.0]);
        while first < chances.len() {
            last = (last + 1).min(chances.len() - 1);
            let mut arriving = 0.0;
            for (chance, mean) in chances[first..=last].iter_mut().zip(&mean_times[first..]) {
                let leaving = *chance * (shortest / mean);
                *chance += arriving - leaving;
                arriving = leaving;
            }
            alive.push(chances[first..=last].iter().sum());
            let dying = if last + 1 == chances.len() { arriving } else { 0.0 };
            failed.push(failed[failed.len() - 1] + dying);
            updates += last + 1 - first;
            if updates > MOST_UPDATES || alive.len() > MOST_JUMPS {
                return None;
            }
            while first <= last && chances[first] < 1e-18 {
                first += 1;
            }
        }
        alive.push(0.0);
        Some(Self { rate: 1.0 / shortest, alive, failed })
    }
}

impl ExactLife for PhaseChain {
    fn at(&self, time: f64) -> (f64, f64) {
        let mean = (self.rate * time).min(1e9);
        let reach = 9.0 * mean.sqrt() + 25.0;
        let first = (mean - reach).max(0.0) as usize;
        let log_chance = first as f64 * libm::log(mean.max(1e-300)) - mean - libm::lgamma(first as f64 + 1.0);
        let (mut chance, mut alive, mut dying) = (libm::exp(log_chance), 0.0, 0.0);
        for (events, pair) in self.alive.windows(2).enumerate().skip(first).take(2 * reach as usize) {
            alive += chance * pair[0];
            dying += chance * (pair[0] - pair[1]).max(0.0);
            chance *= mean / (events + 1) as f64;
        }
        (alive.min(1.0), dying * self.rate)
    }

    fn error(&self) -> f64 {
        1e-8
    }

    fn failed(&self, time: f64) -> Estimate {
        Estimate::within(poisson::mean_of(&self.failed, self.rate * time), 1e-7).at_most(1.0)
    }
}
