//! What importance sampling is asked for, and when the run for one horizon has delivered its part.

use super::weighted::{TailEstimator, TailSampler};
use serde::{Deserialize, Serialize};

/// A probability needs at least this multiple of a target's precision, even if it only serves as a bound, or belongs
/// to a quantile on a steep curve.
pub(super) const MAX_PRECISION_RATIO: f64 = 5.0;
/// The error ratio reported for an estimate without a usable interval.
const MAX_ERROR_RATIO: f64 = 1e3;

/// The quantities that importance sampling is to estimate.
#[derive(Default)]
pub(crate) struct TailRequest {
    /// Times at which the probability of failure is required.
    pub times: Vec<TailTarget>,
    /// A lifetime quantile, as (probability of failure, relative precision of the time).
    pub life: Option<(f64, f64)>,
    /// The whole curve above a probability, as (lowest probability of failure, relative precision).
    pub curve: Option<(f64, f64)>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct TailTarget {
    pub time: f64,
    /// Target relative half-width of the probability of failure by `time`.
    pub precision: f64,
}

/// The run for one horizon.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct TailPlan {
    pub sampler: TailSampler,
    pub targets: Vec<TailTarget>,
    /// The requested quantile, if this run is to estimate it.
    pub life: Option<(f64, f64)>,
}

impl TailPlan {
    pub fn horizon(&self) -> f64 {
        self.sampler.proposal.horizon
    }

    /// Returns the estimated nanoseconds per trial.
    pub fn cost(&self) -> f64 {
        self.sampler.proposal.steps.cost
    }

    pub fn stratum_count(&self) -> usize {
        self.sampler.proposal.strata.len()
    }

    /// Returns the finest precision required. A run without any gives only a rough value, too small to resolve.
    pub fn precision(&self) -> Option<f64> {
        self.targets
            .iter()
            .map(|target| target.precision)
            .chain(self.life.map(|life| life.1))
            .reduce(f64::min)
    }

    /// Returns the targets, with one at the quantile's current estimate.
    fn all_targets(&self, estimator: &TailEstimator) -> impl Iterator<Item = TailTarget> {
        let at_life = self.life.map(|(probability, precision)| TailTarget {
            time: estimator.time_at_probability(probability),
            precision: MAX_PRECISION_RATIO * precision,
        });
        self.targets.iter().copied().chain(at_life)
    }

    /// Returns the largest ratio of an interval's relative error to its target.
    pub fn error_ratio(&self, estimator: &TailEstimator) -> f64 {
        let ratio = |target: TailTarget| {
            estimator.failure_probability(target.time).relative_error() / target.precision
        };
        let life_ratio = self
            .life
            .map(|(probability, precision)| estimator.quantile(probability).relative_error() / precision);
        self.all_targets(estimator).map(ratio).chain(life_ratio).fold(0.0, f64::max).min(MAX_ERROR_RATIO)
    }

    /// Whether the diagnostics support the interval of every target.
    pub fn is_trusted(&self, estimator: &TailEstimator) -> bool {
        self.precision().is_some()
            && self.all_targets(estimator).all(|target| estimator.is_variance_stable(target.time))
    }
}
