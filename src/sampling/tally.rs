//! Summary statistics of the trials, whose size does not depend on the number of trials.

use super::histogram::Histogram;
use super::tail::WeightedLives;
use serde::{Deserialize, Serialize};

/// A weighted mean and sum of squared deviations, merged without cancellation (Chan et al.'s pairwise update).
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Moments {
    pub weight: f64,
    pub mean: f64,
    pub squares: f64,
}

impl Moments {
    pub fn of(values: &[f64]) -> Self {
        let weight = values.len() as f64;
        let mean = sum_of(values, |value| value) / weight;
        Self { weight, mean, squares: sum_of(values, |value| (value - mean) * (value - mean)) }
    }

    pub fn merge(&mut self, other: Self) {
        let weight = self.weight + other.weight;
        if weight == 0.0 {
            return;
        }
        let delta = other.mean - self.mean;
        self.squares += other.squares + delta * delta * self.weight * other.weight / weight;
        self.mean += delta * (other.weight / weight);
        self.weight = weight;
    }
}

/// Mergeable statistics of a set of trials.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    pub(super) lives: Moments,
    /// Moments of the per-trial estimates of the MTTF.
    pub(super) means: Moments,
    /// Moments of the group means of those estimates, each weighted by its number of trials.
    pub(super) group_means: Moments,
    pub(super) groups: u64,
    pub(super) histogram: Histogram,
    /// Entry i counts the lifetimes that exceed exactly i of the requested times.
    pub(super) survivors: Vec<u64>,
    /// Sums of the simulation's extra outputs.
    pub(super) extras: Vec<f64>,
    /// Importance-sampling results. Such a run leaves the other fields empty, except for the trial and group counts.
    pub(super) weighted: WeightedLives,
}

impl Tally {
    pub(super) fn merge(&mut self, other: Self) {
        if self.groups == 0 {
            *self = other;
            return;
        }
        self.lives.merge(other.lives);
        self.means.merge(other.means);
        self.group_means.merge(other.group_means);
        self.weighted.merge(other.weighted);
        self.groups += other.groups;
        self.histogram.merge(&other.histogram);
        self.survivors.iter_mut().zip(other.survivors).for_each(|(sum, count)| *sum += count);
        self.extras.iter_mut().zip(other.extras).for_each(|(sum, extra)| *sum += extra);
    }

    /// Returns the number of trials.
    pub fn trials(&self) -> u64 {
        self.lives.weight as u64
    }
}

/// Sums `term` over `values` with four accumulators, because one is limited by the latency of addition.
fn sum_of(values: &[f64], term: impl Fn(f64) -> f64) -> f64 {
    let (quads, rest) = values.as_chunks::<4>();
    let sums =
        quads.iter().fold([0.0; 4], |sums, quad| std::array::from_fn(|lane| sums[lane] + term(quad[lane])));
    sums.into_iter().chain(rest.iter().map(|&value| term(value))).sum()
}
