//! Binned importance-sampling results, and the probability of failure that they give at any time.

use super::{Path, Proposal, TiltLayout, TiltedSimulation};
use crate::numeric::argsort;
use crate::numeric::poisson::at_least;
use crate::numeric::roots::{find_root_decreasing, find_threshold};
use crate::sampling::draws::Stream;
use crate::sampling::estimate::Estimate;
use serde::{Deserialize, Serialize};

/// Approximate maximum range, within a bin, of the log of a path's conditional probability of failure.
const BIN_SPREAD: f64 = 0.06;
/// Bound on the relative error that binning adds to a probability: `BIN_SPREAD`² / 24, rounded up.
const BINNING_ERROR: f64 = 2e-4;
/// Separates these random streams from those of the untilted trials with the same seed.
const STREAM_SALT: u64 = 0x7461_696c;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Bin {
    /// Paths with the same key are pooled.
    key: f64,
    /// The number of failures in each path, if the model is scale-free. Otherwise 0, and lifetimes are used as sampled.
    failures: u32,
    weights: f64,
    squared_weights: f64,
    /// If `failures` > 0, the weighted mean of ln(life^shape / hazard). Otherwise the longest lifetime.
    place: f64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct WeightedLives {
    bins: Vec<Bin>,
}

impl WeightedLives {
    /// Adds `trials` trials from random stream `number`. No bin straddles any of `sorted_times`.
    pub(in crate::sampling) fn sample(
        &mut self,
        simulation: &dyn TiltedSimulation,
        proposal: &Proposal,
        (seed, number): (u64, u64),
        trials: u64,
        sorted_times: &[f64],
    ) {
        let (layout, mut random) = (simulation.layout(), Stream::new(seed ^ STREAM_SALT, number));
        for _ in 0..trials {
            let (path, weight) = proposal.draw(simulation, &layout, &mut random);
            self.add(&path, weight, &layout, proposal.bin_width, sorted_times);
        }
    }

    pub(super) fn add(
        &mut self,
        path: &Path,
        weight: f64,
        layout: &TiltLayout,
        width: f64,
        sorted_times: &[f64],
    ) {
        let (failures, log_life) = (path.failure_count(), libm::log(path.life.max(1e-300)));
        let (failures, key, place) = match layout.shape {
            Some(shape) if failures > 0.0 => {
                let place = shape * log_life - libm::log(path.hazard());
                // Bounds d ln(probability) / d ln(hazard), down to the smallest probabilities that are resolved.
                let max_slope = failures.min(10.0 * failures.sqrt());
                (failures, 1e10 * failures + (place * max_slope / BIN_SPREAD).floor(), place)
            }
            _ => {
                let times_passed = sorted_times.partition_point(|&time| time < path.life);
                (0.0, (log_life / width).floor() + times_passed as f64, path.life)
            }
        };
        if weight > 0.0 {
            let failures = failures as u32;
            self.bins.push(Bin { key, failures, weights: weight, squared_weights: weight * weight, place });
        }
    }

    /// Merges `other`, pooling bins with equal keys.
    pub(in crate::sampling) fn merge(&mut self, other: Self) {
        let all = [std::mem::take(&mut self.bins), other.bins].concat();
        for bin in argsort(all.iter().map(|bin| bin.key)).into_iter().map(|place| all[place]) {
            let Some(pool) = self.bins.last_mut().filter(|pool| pool.key == bin.key) else {
                self.bins.push(bin);
                continue;
            };
            pool.weights += bin.weights;
            pool.squared_weights += bin.squared_weights;
            pool.place = match bin.failures {
                0 => pool.place.max(bin.place),
                _ => pool.place + (bin.place - pool.place) * bin.weights / pool.weights,
            };
        }
    }
}

/// Estimates the probability of failure by any time, from `trials` weighted trials.
pub struct TailEstimator<'a> {
    pub(in crate::sampling) lives: &'a WeightedLives,
    pub(in crate::sampling) trials: f64,
    pub(in crate::sampling) shape: Option<f64>,
    /// The critical value z of the confidence intervals.
    pub(in crate::sampling) z: f64,
}

impl TailEstimator<'_> {
    /// Returns the probability of failure by `time`, and its standard error.
    pub(super) fn probability_and_error(&self, time: f64) -> (f64, f64) {
        let log_time = self.shape.unwrap_or(1.0) * libm::log(time);
        let (mut sum, mut squares) = (0.0, 0.0);
        for bin in &self.lives.bins {
            let conditional = match bin.failures {
                0 => f64::from(bin.place <= time),
                failures => at_least(failures, libm::exp(log_time - bin.place)),
            };
            sum += bin.weights * conditional;
            squares += bin.squared_weights * conditional * conditional;
        }
        let probability = sum / self.trials;
        (
            probability,
            ((squares / self.trials - probability * probability).max(0.0) / (self.trials - 1.0)).sqrt(),
        )
    }

    /// Returns the probability of failure by `time`. Its interval is log-symmetric, or 0 to 1 if no trial contributes.
    pub fn failure_probability(&self, time: f64) -> Estimate {
        let (value, error) = self.probability_and_error(time);
        if !(value > 1e-150) {
            return Estimate { value, low: 0.0, high: 1.0 };
        }
        let factor = libm::exp(self.z * error / value + BINNING_ERROR);
        Estimate { value, low: value / factor, high: value * factor }.capped_at(1.0)
    }

    fn bins_are_smooth(&self) -> bool {
        self.lives.bins.iter().all(|bin| bin.failures > 0)
    }

    /// Returns the time at which the estimated probability of failure reaches `probability`.
    pub fn time_at_probability(&self, probability: f64, guess: f64) -> f64 {
        // The estimate need not reach 1, because the weights are not normalised.
        let probability = probability.min(0.9999 * self.probability_and_error(1e300).0);
        let failure_probability = |time: f64| self.probability_and_error(time).0;
        if self.bins_are_smooth() {
            find_root_decreasing(
                |time| -libm::log(failure_probability(time).max(1e-300)),
                -libm::log(probability),
                guess,
            )
        } else {
            find_threshold(&|time| failure_probability(time) >= probability, guess)
        }
    }

    /// Returns the `probability` quantile of the lifetime, with an interval derived from that of the probability.
    pub fn quantile(&self, probability: f64, guess: f64) -> Estimate {
        let value = self.time_at_probability(probability, guess);
        let failure_probability = self.failure_probability(value);
        let [low, high] = [failure_probability.high, failure_probability.low]
            .map(|bound| self.time_at_probability(probability * failure_probability.value / bound, value));
        Estimate { value, low: low.min(value), high: high.max(value) }
    }
}
