//! Binned importance-sampling results, and the probability of failure that they give at any time.

use super::process::FailureProcess;
use super::proposal::{Proposal, WeightedLife};
use super::step::Step;
use crate::numeric::argsort;
use crate::sampling::draws::Stream;
use crate::sampling::estimate::Estimate;
use serde::{Deserialize, Serialize};

/// Separates these random streams from those of the plain trials with the same seed.
const STREAM_SALT: u64 = 0x7461_696c;
/// The usual limit on the relative variance of the variance, above which a confidence interval is not trusted.
const MAX_VARIANCE_OF_VARIANCE: f64 = 0.1;
/// The relative error of a probability is at least this, for rounding. Forcing can make all the weights equal.
const MIN_RELATIVE_ERROR: f64 = 1e-9;

/// Everything that the trials for one horizon depend on.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct TailSampler {
    pub proposal: Proposal,
    /// The pilot's estimate of the probability of failure by the horizon. Weights are stored relative to it.
    pub(super) scale: f64,
    /// Bins are narrowest within a factor e^`bin_span` of the time `bin_centre`, and widen beyond.
    pub(super) bin_centre: f64,
    pub(super) bin_span: f64,
    /// The narrowest bins' width in ln(time), relative to `bin_span`.
    pub(super) bin_width: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Bin {
    /// Lifetimes with the same key are pooled.
    key: f64,
    shortest: f64,
    longest: f64,
    /// The sums of the weights, of their squares and of their fourth powers.
    sums: [f64; 3],
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct WeightedLives {
    bins: Vec<Bin>,
}

impl TailSampler {
    /// Runs the `groups` of trials, given as (random stream, trials). No bin straddles any of `sorted_times`.
    pub(in crate::sampling) fn sample(
        &self,
        process: &dyn FailureProcess,
        seed: u64,
        groups: &mut dyn Iterator<Item = (u64, u64)>,
        sorted_times: &[f64],
    ) -> WeightedLives {
        let (proposal, mut bins, mut step) = (&self.proposal, Vec::new(), Step::new(Stream::new(0, 0)));
        let mut sum = 0.0;
        let cumulative: Vec<f64> = (proposal.probabilities.iter())
            .map(|probability| {
                sum += probability;
                sum
            })
            .collect();
        for (stream, trials) in groups {
            step.random = Stream::new(seed ^ STREAM_SALT, stream);
            for _ in 0..trials {
                let uniform = step.random.uniform();
                let stratum = cumulative[..cumulative.len() - 1].partition_point(|&sum| sum < uniform);
                let Some(WeightedLife { life, weight }) =
                    proposal.run_trial(process, stratum, &mut step, &mut |_, _| {})
                else {
                    continue;
                };
                let weight = weight / proposal.probabilities[stratum] / self.scale;
                let position = libm::asinh(libm::log(life.max(1e-300) / self.bin_centre) / self.bin_span);
                let key = (position / self.bin_width).floor()
                    + sorted_times.partition_point(|&time| time < life) as f64;
                bins.push(Bin {
                    key,
                    shortest: life,
                    longest: life,
                    sums: [weight, weight.powi(2), weight.powi(4)],
                });
            }
        }
        let mut lives = WeightedLives::default();
        lives.merge(WeightedLives { bins });
        lives
    }
}

impl WeightedLives {
    /// Merges `other`, pooling bins with equal keys.
    pub(in crate::sampling) fn merge(&mut self, other: Self) {
        let all = [std::mem::take(&mut self.bins), other.bins].concat();
        for bin in argsort(all.iter().map(|bin| bin.key)).into_iter().map(|index| all[index]) {
            let Some(pool) = self.bins.last_mut().filter(|pool| pool.key == bin.key) else {
                self.bins.push(bin);
                continue;
            };
            (pool.shortest, pool.longest) = (pool.shortest.min(bin.shortest), pool.longest.max(bin.longest));
            pool.sums.iter_mut().zip(bin.sums).for_each(|(sum, term)| *sum += term);
        }
    }
}

/// Estimates the probability of failure by any time up to the horizon, from `trials` weighted trials.
pub(crate) struct TailEstimator<'a> {
    pub(in crate::sampling) sampler: &'a TailSampler,
    pub(in crate::sampling) lives: &'a WeightedLives,
    pub(in crate::sampling) trials: f64,
    /// The critical value z of the confidence intervals.
    pub(in crate::sampling) z: f64,
}

impl TailEstimator<'_> {
    fn sums_until(&self, time: f64) -> [f64; 3] {
        let bins = self.lives.bins.iter().take_while(|bin| bin.longest <= time);
        bins.fold([0.0; 3], |sums, bin| std::array::from_fn(|index| sums[index] + bin.sums[index]))
    }

    /// Returns the probability of failure by `time`. Its interval is log-symmetric, or 0 to 1 if no trial contributes.
    pub fn failure_probability(&self, time: f64) -> Estimate {
        let (value, variance) = self.mean_and_variance(self.sums_until(time));
        self.interval(value, variance.sqrt() / value)
    }

    /// Returns the probability of failure by `time` as this run's increase since an `earlier` run's horizon, plus that
    /// run's result. This is the more precise estimate just after that horizon.
    pub fn failure_probability_after(&self, earlier: &Self, time: f64) -> Estimate {
        let [before, after, all] =
            [earlier.sampler.proposal.horizon, time, f64::MAX].map(|time| self.sums_until(time));
        let [sum, squares, _] = std::array::from_fn(|index| after[index] - before[index]);
        // The increase may rest on few trials or none, so its variance counts one more of typical weight.
        let (increase, variance) = self.mean_and_variance([sum, squares + (all[1] / all[0]).powi(2), 0.0]);
        let (base, base_variance) = earlier.mean_and_variance(earlier.sums_until(f64::MAX));
        let ratio = earlier.sampler.scale / self.sampler.scale;
        let value = increase + ratio * base;
        self.interval(value, (variance + ratio * ratio * base_variance).sqrt() / value)
    }

    /// Returns the mean weight and the variance of that mean.
    fn mean_and_variance(&self, [sum, squares, _]: [f64; 3]) -> (f64, f64) {
        let mean = sum / self.trials;
        (mean, (squares / self.trials - mean * mean).max(0.0) / (self.trials - 1.0))
    }

    fn interval(&self, mean_weight: f64, relative_error: f64) -> Estimate {
        if !(mean_weight > 0.0) {
            return Estimate { value: 0.0, low: 0.0, high: 1.0 };
        }
        let (value, factor) =
            (self.sampler.scale * mean_weight, libm::exp(self.z * relative_error + MIN_RELATIVE_ERROR));
        Estimate { value, low: value / factor, high: value * factor }.capped_at(1.0)
    }

    /// Whether enough trials contribute to the variance at `time` for its interval to be trusted.
    pub fn is_variance_stable(&self, time: f64) -> bool {
        let [_, squares, fourth_powers] = self.sums_until(time);
        fourth_powers < MAX_VARIANCE_OF_VARIANCE * squares * squares
    }

    /// Returns the bin in which the estimated probability of failure reaches `probability`, if it does.
    fn bin_at(&self, probability: f64) -> Option<&Bin> {
        let mut remaining = probability * self.trials / self.sampler.scale;
        self.lives.bins.iter().find(|bin| {
            remaining -= bin.sums[0];
            remaining <= 0.0
        })
    }

    /// Returns the time at which the estimate reaches `probability`, or else that of the last failure sampled.
    pub fn time_at_probability(&self, probability: f64) -> f64 {
        self.bin_at(probability).or(self.lives.bins.last()).map_or(self.sampler.bin_centre, |bin| bin.longest)
    }

    /// Returns the `probability` quantile of the lifetime, with an interval derived from that of the probability.
    pub fn quantile(&self, probability: f64) -> Estimate {
        let value = self.time_at_probability(probability);
        let failed = self.failure_probability(value);
        let bin_at_bound = |bound: f64| self.bin_at(probability * failed.value / bound);
        Estimate {
            value,
            low: bin_at_bound(failed.high).map_or(value, |bin| bin.shortest),
            high: bin_at_bound(failed.low).map_or(f64::INFINITY, |bin| bin.longest),
        }
    }
}
