//! Importance sampling of early failures.
//!
//! A model simulates a chip whose hazard rates are multiplied by a [`Tilt`], and records the resulting [`Path`]. The
//! path's weight is the likelihood ratio of the true to the tilted process. A pilot run fits a tilt to each of several
//! levels of decreasing failure probability (the cross-entropy method), and the main run samples their mixture.
//!
//! A model is *scale-free* if all lifetimes are Weibull and the rates depend only on which units have failed. Given the
//! order and relative times of a path's n failures, its total cumulative hazard is then gamma distributed with shape n.
//! So every path, however long, gives a probability of failure by any time (conditional Monte Carlo).

mod failure_paths;
mod pilot;
mod proposal;
mod tilt;
mod weighted;

pub use failure_paths::{FailurePath, FailurePaths};
pub(crate) use pilot::{TailPlan, TailRequest, TailTarget, plan_tail};
pub(crate) use proposal::Proposal;
pub use tilt::{POWERS, Path, Tilt};
pub(crate) use weighted::{TailEstimator, WeightedLives};

use super::draws::Stream;
use crate::numeric::special::power;

const MAX_BANDS: usize = 12;
const MAX_EXTRA_BANDS: usize = 24;
/// A failure that multiplies the other units' hazard rates by more than this counts as a sharp acceleration.
pub(crate) const SHARP_ACCELERATION: f64 = 2.5;

/// A chip that can be simulated with tilted hazard rates.
pub trait TiltedSimulation: Send + Sync {
    /// Returns the structure of the tilts that this chip supports.
    fn layout(&self) -> TiltLayout;

    /// Simulates one lifetime into an empty `path`. `boosts` are extra (part, hazard multiplier) pairs.
    fn simulate(&self, tilt: &Tilt, boosts: &[(u32, f64)], random: &mut Stream, path: &mut Path);

    /// Returns the failure paths (cut sets) that need few failures, and that a pilot run might never sample.
    fn failure_paths(&self) -> FailurePaths {
        FailurePaths::default()
    }
}

/// The structure of a tilt: one factor for each *band* (a range of failure counts) and each *class* of units.
#[derive(Clone, Debug)]
pub struct TiltLayout {
    /// The failure count at which each band ends. The last band is unbounded.
    pub band_ends: Vec<usize>,
    /// The number of classes.
    pub classes: usize,
    /// The Weibull shape, if the model is scale-free.
    pub shape: Option<f64>,
    /// The number of [`POWERS`] for which paths record their exposure.
    pub powers: usize,
    /// The probability that switching to a spare fails.
    pub switch_failure: f64,
    /// Per-class factors that make all classes equally likely to fail. Empty unless some class is far more reliable.
    pub evening_factors: Vec<f64>,
    /// Estimated nanoseconds per trial.
    pub cost: f64,
}

impl TiltLayout {
    /// Creates the bands for a chip of `units` units that fails at about failure number `failures_to_fail`.
    pub(crate) fn new(units: usize, failures_to_fail: usize, classes: usize, shape: Option<f64>) -> Self {
        // With fewer units left, the time between failures is longer, and needs a stronger tilt.
        let depletion_ratio = units as f64 / (units + 1 - failures_to_fail) as f64;
        let bands = ((3.0 * libm::log(depletion_ratio)).ceil() as usize).clamp(1, MAX_BANDS);
        let end = |band: usize| {
            units + 1 - (units as f64 * power(depletion_ratio, -(band as f64) / bands as f64)).ceil() as usize
        };
        let mut band_ends: Vec<usize> = (1..bands).map(end).chain([usize::MAX]).collect();
        band_ends.dedup();
        Self {
            band_ends,
            classes,
            shape,
            powers: 1,
            switch_failure: 0.0,
            evening_factors: Vec::new(),
            cost: 0.0,
        }
    }

    /// Also ends a band at each of the ascending counts in `failures`. After a failure that sharply accelerates the
    /// other units, early system failure is no longer rare, so the tilt must be able to stop there.
    pub(crate) fn split_bands_at(&mut self, failures: &mut dyn Iterator<Item = usize>) {
        for count in failures.take(MAX_EXTRA_BANDS) {
            let index = self.band_ends.partition_point(|&end| end < count);
            if self.band_ends[index] != count {
                self.band_ends.insert(index, count);
            }
        }
    }

    fn channels(&self) -> usize {
        self.band_ends.len() * self.classes
    }
}

/// Returns the expected lifetime given a path's order and relative times of failures (conditional Monte Carlo).
/// The path lasted `life`, with `failures` failures and a total cumulative hazard of `hazard`.
pub(crate) fn conditional_mean_life(life: f64, failures: usize, hazard: f64, shape: f64) -> f64 {
    if failures == 0 {
        return life;
    }
    let count = failures as f64;
    life * libm::exp(libm::lgamma(count + 1.0 / shape) - libm::lgamma(count) - libm::log(hazard) / shape)
}
