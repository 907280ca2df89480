//! The results of a run's simulations so far.

use super::draws::Sampler;
use super::estimate::Estimate;
use super::histogram::Survival;
use super::plan::SamplingPlan;
use super::tail::{TailEstimator, TailPlan};
use super::tally::Tally;
use crate::numeric::special::{t_critical, z_critical};
use serde::{Deserialize, Serialize};

/// Minimum relative error: a conditional mean may have almost no variance, but lifetimes may be single precision.
const MIN_RELATIVE_ERROR: f64 = 2e-7;
/// Allowance for unobserved early failures: up to three (the rule of three), each costing half a mean lifetime.
const UNOBSERVED_FAILURE_ALLOWANCE: f64 = 1.5;

/// The results of one simulation so far, from at least two trials.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Sample {
    /// The sampling plan of the trials.
    pub recipe: SamplingPlan,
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
        let error = t_critical(self.recipe.confidence, count - 1.0) * standard_error;
        if self.recipe.is_plain {
            return Estimate::around(lives.mean, error);
        }
        let allowance =
            if self.recipe.has_sudden_deaths { UNOBSERVED_FAILURE_ALLOWANCE / lives.weight } else { 0.0 };
        Estimate::around(lives.mean, error.hypot(allowance.max(MIN_RELATIVE_ERROR) * lives.mean))
    }

    /// Returns the sample standard deviation of the lifetime.
    pub fn standard_deviation(&self) -> f64 {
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
    pub fn empirical_survival(&self) -> Vec<f64> {
        let mut survivors = self.trials();
        let counts = self.tally.survivors.iter().map(|failures| {
            survivors -= failures;
            survivors as f64 / self.tally.lives.weight
        });
        counts.collect()
    }

    /// Returns a function from a proportion of these trials to its Wilson interval (conservative for Sobol points).
    pub fn wilson_interval(&self) -> impl Fn(f64) -> Estimate + use<> {
        let (trials, z) = (self.tally.lives.weight, z_critical(self.recipe.confidence));
        move |proportion| Estimate::wilson(proportion, trials, z)
    }

    /// Whether the run reached its trial limit without achieving the requested precision.
    pub fn missed_precision(&self) -> bool {
        self.trials() == self.recipe.max_trials && self.recipe.precision.is_some() && !self.is_precise()
    }

    /// Returns the plan and the estimator of the probability of failure, for an importance-sampling run.
    pub(crate) fn tail(&self) -> Option<(&TailPlan, TailEstimator<'_>)> {
        let plan = self.recipe.tail.as_ref()?;
        let (trials, z) = (self.tally.lives.weight, z_critical(self.recipe.confidence));
        Some((plan, TailEstimator { sampler: &plan.sampler, lives: &self.tally.weighted, trials, z }))
    }

    /// Returns the largest ratio of an interval's relative error to its target.
    pub(crate) fn error_ratio(&self, precision: f64) -> f64 {
        match self.tail() {
            Some((plan, estimator)) => plan.error_ratio(&estimator),
            None => self.mean().relative_error() / precision,
        }
    }

    fn is_precise(&self) -> bool {
        self.recipe.precision.is_some_and(|precision| self.error_ratio(precision) <= 1.0)
            && self.tail().is_none_or(|(plan, estimator)| plan.is_trusted(&estimator))
    }

    /// Whether the run is long enough for its estimate of the variance to be used.
    pub(crate) fn has_minimum_trials(&self) -> bool {
        self.trials() >= self.recipe.min_trials.min(self.recipe.max_trials)
    }

    pub(super) fn meets_stopping_rule(&self) -> bool {
        self.trials() == self.recipe.max_trials || (self.has_minimum_trials() && self.is_precise())
    }

    /// Returns the predicted number of trials at which the run will stop.
    pub(super) fn expected_trials(&self) -> f64 {
        let (min, max) = (self.recipe.min_trials as f64, self.recipe.max_trials as f64);
        match self.recipe.precision {
            None => max,
            Some(_) if self.tally.groups == 0 => min.min(max),
            Some(precision) => {
                (self.tally.lives.weight * self.error_ratio(precision).powi(2)).max(min).min(max)
            }
        }
    }
}

/// The results of every simulation in a run that has any so far.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Samples {
    /// Sorted by key.
    pub(super) samples: Vec<Sample>,
    /// The importance-sampling runs for the chip's early failures, earliest horizon first.
    pub(crate) tail: Vec<Sample>,
    /// Whether every simulation has met its stopping rule.
    pub complete: bool,
}

impl Samples {
    /// Returns the results of the simulation that its model identifies by `key`.
    pub fn get(&self, key: u32) -> Option<&Sample> {
        self.samples.get(self.samples.binary_search_by_key(&key, |sample| sample.recipe.key).ok()?)
    }

    /// Returns the run's seed, if anything has been sampled.
    pub(crate) fn seed(&self) -> Option<u64> {
        self.samples.first().map(|sample| sample.recipe.seed)
    }

    /// Iterates over the results in order of key.
    pub fn iter(&self) -> impl Iterator<Item = &Sample> {
        self.samples.iter()
    }
}
