//! The results of a run's simulations so far.

use super::draws::Sampler;
use super::estimate::Estimate;
use super::histogram::Survival;
use super::recipe::Recipe;
use super::tail::{Aim, Tail};
use super::tally::Tally;
use crate::numeric::special::{normal_factor, student_factor};
use serde::{Deserialize, Serialize};

/// Minimum relative error: a conditional mean may have almost no variance, but lifetimes may be single precision.
const ROUNDING: f64 = 2e-7;
/// Allowance for unobserved early failures: up to three (the rule of three), each costing half a mean lifetime.
const UNSEEN_LIVES: f64 = 1.5;

/// The results of one simulation so far, from at least two trials.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Sample {
    /// The sampling plan of the trials.
    pub recipe: Recipe,
    pub(super) tally: Tally,
}

impl Sample {
    /// Returns the number of trials.
    pub fn trials(&self) -> u64 {
        self.tally.trials()
    }

    /// Returns the MTTF. Sobol points are not independent, so their interval uses the variance between scrambles.
    pub fn mean(&self) -> Estimate {
        let lives = self.tally.means;
        let (squares, count) = match self.recipe.sampler {
            Sampler::Plain => (lives.squares, lives.weight),
            Sampler::Sobol => (self.tally.group_means.squares, self.tally.groups as f64),
        };
        let standard_error = (squares / (count - 1.0) / lives.weight).sqrt();
        let error = student_factor(self.recipe.confidence, count - 1.0) * standard_error;
        if self.recipe.is_plain {
            return Estimate::around(lives.mean, error);
        }
        let unseen = if self.recipe.has_sudden_deaths { UNSEEN_LIVES / lives.weight } else { 0.0 };
        Estimate::around(lives.mean, error.hypot(unseen.max(ROUNDING) * lives.mean))
    }

    /// Returns the sample standard deviation of the lifetime.
    pub fn deviation(&self) -> f64 {
        (self.tally.lives.squares / (self.tally.lives.weight - 1.0)).sqrt()
    }

    /// Returns the means of the simulation's extra outputs.
    pub fn extras(&self) -> Vec<f64> {
        self.tally.extras.iter().map(|sum| sum / self.tally.lives.weight).collect()
    }

    /// Returns the empirical survival function, from the histogram.
    pub fn survival(&self) -> Survival {
        self.tally.histogram.survival()
    }

    /// Returns the fraction of trials that survive each of the requested times, followed by a final 0.
    pub fn outlasting(&self) -> Vec<f64> {
        let mut alive = self.trials();
        let counts = self.tally.outlasting.iter().map(|ended| {
            alive -= ended;
            alive as f64 / self.tally.lives.weight
        });
        counts.collect()
    }

    /// Returns a function from a proportion of these trials to its Wilson interval (conservative for Sobol points).
    pub fn interval(&self) -> impl Fn(f64) -> Estimate + use<> {
        let (trials, z) = (self.tally.lives.weight, normal_factor(self.recipe.confidence));
        move |share| Estimate::share(share, trials, z)
    }

    /// Whether the run reached its trial limit without achieving the requested precision.
    pub fn fell_short(&self) -> bool {
        self.trials() == self.recipe.most_trials && self.recipe.precision.is_some() && !self.is_precise()
    }

    /// Returns the estimator of the failure probability, for an importance-sampling run.
    pub(crate) fn tail(&self) -> Tail<'_> {
        Tail {
            lives: &self.tally.weighted,
            trials: self.tally.lives.weight,
            shape: self.recipe.tail.as_ref().and_then(|plan| plan.shape),
            z: normal_factor(self.recipe.confidence),
        }
    }

    /// Returns the largest ratio of an interval's relative error to its target.
    pub(crate) fn excess_error(&self, precision: f64) -> f64 {
        let Some(plan) = &self.recipe.tail else { return self.mean().relative_error() / precision };
        let excess = |aim: &Aim| self.tail().failed(aim.time).relative_error().min(1e3) / aim.precision;
        plan.aims.iter().map(excess).fold(0.0, f64::max)
    }

    fn is_precise(&self) -> bool {
        self.recipe.precision.is_some_and(|precision| self.excess_error(precision) <= 1.0)
    }

    pub(super) fn is_enough(&self) -> bool {
        self.trials() == self.recipe.most_trials
            || (self.trials() >= self.recipe.least_trials && self.is_precise())
    }

    /// Returns the predicted number of trials at which the run will stop.
    pub(super) fn expected_trials(&self) -> f64 {
        let (least, most) = (self.recipe.least_trials as f64, self.recipe.most_trials as f64);
        match self.recipe.precision {
            None => most,
            Some(_) if self.tally.groups == 0 => least.min(most),
            Some(precision) => {
                (self.tally.lives.weight * self.excess_error(precision).powi(2)).max(least).min(most)
            }
        }
    }
}

/// The results of every simulation in a run that has any so far.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Samples {
    /// Sorted by key.
    pub(super) samples: Vec<Sample>,
    /// The importance-sampling run for the chip's early failures, if one is needed.
    pub(crate) tail: Option<Sample>,
    /// Whether every simulation has met its stopping rule.
    pub complete: bool,
}

impl Samples {
    /// Returns the results of the simulation that its model identifies by `key`.
    pub fn get(&self, key: u32) -> Option<&Sample> {
        self.samples.get(self.samples.binary_search_by_key(&key, |sample| sample.recipe.key).ok()?)
    }

    /// Iterates over the results in order of key.
    pub fn iter(&self) -> impl Iterator<Item = &Sample> {
        self.samples.iter()
    }
}
