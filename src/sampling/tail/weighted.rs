//! What is kept of weighted lives, and the share failed that follows from it at any time.

use super::{Outline, Path, Proposal, TiltedLives};
use crate::numeric::poisson::at_least;
use crate::numeric::roots::{falling_crossing, first_where};
use crate::numeric::sort::ascending;
use crate::sampling::draws::Stream;
use crate::sampling::estimate::Estimate;
use serde::{Deserialize, Serialize};

/// Within a bin, ln of a path's chance of having ended differs by about this much at most.
const BIN_SPREAD: f64 = 0.06;
/// What that may add to a share, of itself: the square of the spread over 24.
const BINNING_ERROR: f64 = 2e-4;
/// Keeps these streams apart from those of the plain lives with the same seed.
const STREAM_SALT: u64 = 0x7461_696c;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Bin {
    /// Paths with the same key are pooled.
    key: f64,
    /// Where time has no scale, the failures of each path. Otherwise 0, and each path just ends when it did.
    failures: u32,
    weights: f64,
    squared_weights: f64,
    /// With failures: the weighted mean of ln(life^shape / hazard). Without: the longest life.
    place: f64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct WeightedLives {
    bins: Vec<Bin>,
}

impl WeightedLives {
    /// `trials` lives from the stream of this `number`. No bin reaches across one of the `sorted_times`.
    pub(in crate::sampling) fn sample(
        &mut self,
        lives: &dyn TiltedLives,
        proposal: &Proposal,
        (seed, number): (u64, u64),
        trials: u64,
        sorted_times: &[f64],
    ) {
        let (outline, mut random) = (lives.outline(), Stream::new(seed ^ STREAM_SALT, number));
        for _ in 0..trials {
            let (path, weight) = proposal.draw(lives, &outline, &mut random);
            self.add(&path, weight, &outline, proposal.bin_width, sorted_times);
        }
    }

    pub(super) fn add(
        &mut self,
        path: &Path,
        weight: f64,
        outline: &Outline,
        width: f64,
        sorted_times: &[f64],
    ) {
        let (failures, log_life) = (path.failure_count(), libm::log(path.life.max(1e-300)));
        let (failures, key, place) = match outline.shape {
            Some(shape) if failures > 0.0 => {
                let place = shape * log_life - libm::log(path.hazard());
                // The chance goes as this power of the time, at most, down to the rarest shares that are resolved.
                let steepness = failures.min(10.0 * failures.sqrt());
                (failures, 1e10 * failures + (place * steepness / BIN_SPREAD).floor(), place)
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

    /// Pools the bins of both.
    pub(in crate::sampling) fn merge(&mut self, other: Self) {
        let all = [std::mem::take(&mut self.bins), other.bins].concat();
        for bin in ascending(all.iter().map(|bin| bin.key)).into_iter().map(|place| all[place]) {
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

/// The share failed by any time, from so many `trials`.
pub struct Tail<'a> {
    pub(in crate::sampling) lives: &'a WeightedLives,
    pub(in crate::sampling) trials: f64,
    pub(in crate::sampling) shape: Option<f64>,
    /// The standard errors in half an interval.
    pub(in crate::sampling) z: f64,
}

impl Tail<'_> {
    /// The best estimate, and its standard error.
    pub(super) fn share_and_error(&self, time: f64) -> (f64, f64) {
        let log_time = self.shape.unwrap_or(1.0) * libm::log(time);
        let (mut sum, mut squares) = (0.0, 0.0);
        for bin in &self.lives.bins {
            let chance = match bin.failures {
                0 => f64::from(bin.place <= time),
                failures => at_least(failures, libm::exp(log_time - bin.place)),
            };
            sum += bin.weights * chance;
            squares += bin.squared_weights * chance * chance;
        }
        let share = sum / self.trials;
        (share, ((squares / self.trials - share * share).max(0.0) / (self.trials - 1.0)).sqrt())
    }

    /// The interval is even in the logarithm. Where no life counts, it is from 0 to 1.
    pub fn failed(&self, time: f64) -> Estimate {
        let (value, error) = self.share_and_error(time);
        if !(value > 1e-150) {
            return Estimate { value, low: 0.0, high: 1.0 };
        }
        let factor = libm::exp(self.z * error / value + BINNING_ERROR);
        Estimate { value, low: value / factor, high: value * factor }.at_most(1.0)
    }

    fn bins_are_smooth(&self) -> bool {
        self.lives.bins.iter().all(|bin| bin.failures > 0)
    }

    /// When `share` have failed, by the best estimate.
    pub fn time_of(&self, share: f64, guess: f64) -> f64 {
        // The weights need not add up to 1.
        let share = share.min(0.9999 * self.share_and_error(1e300).0);
        let failed = |time: f64| self.share_and_error(time).0;
        if self.bins_are_smooth() {
            falling_crossing(|time| -libm::log(failed(time).max(1e-300)), -libm::log(share), guess)
        } else {
            first_where(&|time| failed(time) >= share, guess)
        }
    }

    /// The same, with the times at which the ends of the share's interval get there.
    pub fn life(&self, share: f64, guess: f64) -> Estimate {
        let value = self.time_of(share, guess);
        let failed = self.failed(value);
        let [low, high] =
            [failed.high, failed.low].map(|end| self.time_of(share * failed.value / end, value));
        Estimate { value, low: low.min(value), high: high.max(value) }
    }
}
