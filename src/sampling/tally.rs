//! What is kept of the trials. Its size does not depend on their number.

use super::histogram::Histogram;
use super::tail::WeightedLives;
use serde::{Deserialize, Serialize};

/// A weighted mean and the squared deviations from it, mergeable without cancellation.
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
        let gap = other.mean - self.mean;
        self.squares += other.squares + gap * gap * self.weight * other.weight / weight;
        self.mean += gap * (other.weight / weight);
        self.weight = weight;
    }
}

/// The statistics of some lives, which can be merged with those of others.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    pub(super) lives: Moments,
    /// Of the figures from which the mean life is estimated.
    pub(super) means: Moments,
    /// Their means in each group, each weighted by its trials.
    pub(super) group_means: Moments,
    pub(super) groups: u64,
    pub(super) histogram: Histogram,
    /// Entry i counts the lives that outlast exactly i of the sorted times asked about.
    pub(super) outlasting: Vec<u64>,
    /// The sums of the simulation's own figures.
    pub(super) extras: Vec<f64>,
    /// Of tilted lives, which leave all the above empty but for their count.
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
        self.outlasting.iter_mut().zip(other.outlasting).for_each(|(sum, count)| *sum += count);
        self.extras.iter_mut().zip(other.extras).for_each(|(sum, extra)| *sum += extra);
    }

    /// How many lives it holds.
    pub fn trials(&self) -> u64 {
        self.lives.weight as u64
    }
}

/// Four running sums, because one would wait for each addition before starting the next.
fn sum_of(values: &[f64], term: impl Fn(f64) -> f64) -> f64 {
    let (fours, rest) = values.as_chunks::<4>();
    let sums =
        fours.iter().fold([0.0; 4], |sums, four| std::array::from_fn(|lane| sums[lane] + term(four[lane])));
    sums.into_iter().chain(rest.iter().map(|&value| term(value))).sum()
}
