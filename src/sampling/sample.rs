//! The results of a run's simulations so far.

use super::draws::Sampler;
use super::estimate::Estimate;
use super::histogram::Survival;
use super::recipe::Recipe;
use super::tail::{Aim, Tail};
use super::tally::Tally;
use crate::numeric::special::{normal_factor, student_factor};
use serde::{Deserialize, Serialize};

/// A steadied mean may have next to no variance, and lives in single precision are good to this share.
const ROUNDING: f64 = 2e-7;
/// A sample may lack deaths of which it should have had three, each of which would cost half a mean life.
const UNSEEN_LIVES: f64 = 1.5;

/// The trials of one simulation so far. There are at least two.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Sample {
    /// How they were run.
    pub recipe: Recipe,
    pub(super) tally: Tally,
}

impl Sample {
    /// How many lives it holds.
    pub fn trials(&self) -> u64 {
        self.tally.trials()
    }

    /// The mean life. Sobol points are not independent, so their interval comes from the spread between scrambles.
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

    /// The standard deviation of one chip's life.
    pub fn deviation(&self) -> f64 {
        (self.tally.lives.squares / (self.tally.lives.weight - 1.0)).sqrt()
    }

    /// The means of the simulation's own figures.
    pub fn extras(&self) -> Vec<f64> {
        self.tally.extras.iter().map(|sum| sum / self.tally.lives.weight).collect()
    }

    /// Their distribution.
    pub fn survival(&self) -> Survival {
        self.tally.histogram.survival()
    }

    /// The share of lives that outlast each of the sorted times.
    pub fn outlasting(&self) -> Vec<f64> {
        let mut alive = self.trials();
        let counts = self.tally.outlasting.iter().map(|ended| {
            alive -= ended;
            alive as f64 / self.tally.lives.weight
        });
        counts.collect()
    }

    /// Gives a share of these trials its interval. It treats them as independent, which for Sobol points is cautious.
    pub fn interval(&self) -> impl Fn(f64) -> Estimate + use<> {
        let (trials, z) = (self.tally.lives.weight, normal_factor(self.recipe.confidence));
        move |share| Estimate::share(share, trials, z)
    }

    /// Whether the run ended at its limit of trials, short of the precision asked for.
    pub fn fell_short(&self) -> bool {
        self.trials() == self.recipe.most_trials && self.recipe.precision.is_some() && !self.is_precise()
    }

    /// For tilted lives.
    pub(crate) fn tail(&self) -> Tail<'_> {
        Tail {
            lives: &self.tally.weighted,
            trials: self.tally.lives.weight,
            shape: self.recipe.tail.as_ref().and_then(|plan| plan.shape),
            z: normal_factor(self.recipe.confidence),
        }
    }

    /// The widest interval's width, over what is asked of it.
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

    /// A forecast of the trials at which the run will stop.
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

/// Every simulation of a run that has a result yet.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Samples {
    /// In the order of their keys.
    pub(super) samples: Vec<Sample>,
    /// The tilted lives of the chip itself, if it needs them.
    pub(crate) tail: Option<Sample>,
    /// Whether every simulation has run enough.
    pub complete: bool,
}

impl Samples {
    /// The simulation that its model calls `key`.
    pub fn get(&self, key: u32) -> Option<&Sample> {
        self.samples.get(self.samples.binary_search_by_key(&key, |sample| sample.recipe.key).ok()?)
    }

    /// In the order of their keys.
    pub fn iter(&self) -> impl Iterator<Item = &Sample> {
        self.samples.iter()
    }
}
