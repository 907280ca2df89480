//! Importance sampling of early failures.
//!
//! A model lives a chip whose hazards are multiplied by a [`Tilt`], and records the [`Path`] that it took. The path's
//! weight is its likelihood under the true hazards over that under the tilted ones. A pilot run fits a tilt to each of a
//! ladder of ever rarer shares of failed chips, and the sample draws from all of them.
//!
//! Where all lives are Weibull and the rates depend only on what has failed, time has no scale of its own. Among the
//! paths with n failures in the same order and proportions, the total hazard taken is then a gamma variable of shape n.
//! So one path gives its chance of ending by any time, and need not itself be short.

mod pilot;
mod proposal;
mod shortcuts;
mod tilt;
mod weighted;

pub(crate) use pilot::{Aim, TailPlan, Wanted, plan_tail};
pub(crate) use proposal::Proposal;
pub use shortcuts::{Shortcut, Shortcuts};
pub use tilt::{POWERS, Path, Tilt};
pub(crate) use weighted::{Tail, WeightedLives};

use super::draws::Stream;
use crate::numeric::special::power;

const MOST_BANDS: usize = 12;
const MOST_FURTHER_BANDS: usize = 24;
/// A failure that multiplies the other units' hazards by more than this speeds them up sharply.
pub(crate) const SHARP_RISE: f64 = 2.5;

/// A chip that can be lived under a tilt.
pub trait TiltedLives: Send + Sync {
    /// How its hazards may be tilted.
    fn outline(&self) -> Outline;

    /// Fills an empty `path` with one life. `boosts` multiply the hazards of some parts further.
    fn live(&self, tilt: &Tilt, boosts: &[(u32, f64)], random: &mut Stream, path: &mut Path);

    /// The ways to die that take few failures, and that a pilot run might never see.
    fn shortcuts(&self) -> Shortcuts {
        Shortcuts::default()
    }
}

/// A life is cut into *bands* of so many failures, and its units fall into *classes*. Each pair has a factor of its own.
#[derive(Clone, Debug)]
pub struct Outline {
    /// The failures after which each band ends. The last band never does.
    pub band_ends: Vec<usize>,
    /// How many there are.
    pub classes: usize,
    /// The Weibull shape, if time has no scale of its own.
    pub shape: Option<f64>,
    /// How many of the [`POWERS`] its paths are measured for.
    pub powers: usize,
    /// The chance that a spare does not start.
    pub switch_failure: f64,
    /// For each class, the factor that makes it as likely to fail as any. Empty unless some class is far sturdier.
    pub evening_factors: Vec<f64>,
    /// Roughly how many nanoseconds a life takes.
    pub cost: f64,
}

impl Outline {
    /// For a chip with so many `units`, which dies with about the `fatal` failure.
    pub(crate) fn new(units: usize, fatal: usize, classes: usize, shape: Option<f64>) -> Self {
        // The fewer units are left, the longer a wait, and the more a tilt must shorten it.
        let thinning = units as f64 / (units + 1 - fatal) as f64;
        let bands = ((3.0 * libm::log(thinning)).ceil() as usize).clamp(1, MOST_BANDS);
        let end = |band: usize| {
            units + 1 - (units as f64 * power(thinning, -(band as f64) / bands as f64)).ceil() as usize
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

    /// Also ends a band after each of these numbers of `failures`, which rise. Where a failure speeds the other units up
    /// sharply, an early death needs no more bad luck from there on, and the tilt must be able to end just there.
    pub(crate) fn end_bands_after(&mut self, failures: &mut dyn Iterator<Item = usize>) {
        for count in failures.take(MOST_FURTHER_BANDS) {
            let place = self.band_ends.partition_point(|&end| end < count);
            if self.band_ends[place] != count {
                self.band_ends.insert(place, count);
            }
        }
    }

    fn channels(&self) -> usize {
        self.band_ends.len() * self.classes
    }
}

/// The mean life of all the paths with the proportions of one that took so many `failures` and so much `hazard`.
pub(crate) fn mean_of_like_lives(life: f64, failures: usize, hazard: f64, shape: f64) -> f64 {
    if failures == 0 {
        return life;
    }
    let count = failures as f64;
    life * libm::exp(libm::lgamma(count + 1.0 / shape) - libm::lgamma(count) - libm::log(hazard) / shape)
}
