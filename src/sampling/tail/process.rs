//! What a model provides for importance sampling: units with cumulative hazards, and a trial that can be stepped.
//!
//! The sampler works in cumulative hazard, so it needs to know neither the life distributions nor how loads change.

use super::step::Step;
use crate::sampling::draws::Stream;

/// A chip whose units fail one after another, until the chip fails.
pub trait FailureProcess: Send + Sync {
    /// Returns the properties from which the sampler chooses its steps and strata.
    fn outline(&self) -> ProcessOutline;

    /// Returns the probability of each class of initial state, such as each number of units dead at the start.
    fn start_probabilities(&self) -> Vec<f64> {
        vec![1.0]
    }

    /// Starts a trial in an initial state of this `class`.
    fn start(&self, class: usize, random: &mut Stream) -> Box<dyn Trial + '_>;

    /// Returns the cut sets: combinations of parts whose failure does more damage than their number suggests.
    fn cut_sets(&self) -> Vec<CutSet> {
        Vec::new()
    }
}

/// The size and kind of a [`FailureProcess`].
#[derive(Clone, Copy, Debug)]
pub struct ProcessOutline {
    /// The number of parts, counting each of several identical ones.
    pub parts: usize,
    /// The largest value of [`Trial::failures_to_fail`].
    pub failures: usize,
    /// Estimated nanoseconds per trial, without its steps' overhead.
    pub trial_cost: f64,
    /// Estimated nanoseconds of overhead per step.
    pub step_cost: f64,
    /// Whether the start class and the sequence of failed parts determine which units can fail next.
    pub is_enumerable: bool,
    /// Whether any one sequence of failures may have rates of its own, as in an ageing table.
    pub has_arbitrary_rates: bool,
    /// The Weibull shape, if all units start new and their rates depend only on which units have failed.
    pub scale_free_shape: Option<f64>,
}

/// One chip, part-way through its life.
pub trait Trial {
    /// Returns the current time, which is the lifetime once the chip has failed.
    fn time(&self) -> f64;

    /// Whether the chip has failed.
    fn has_failed(&self) -> bool;

    /// Returns how many more ordinary failures end the chip by `horizon`: 0 if it fails by then without any.
    fn failures_to_fail(&self, horizon: f64) -> usize;

    /// Lists the units in `units`, which is empty. Their indices are valid until [`Trial::advance`] returns.
    fn list_units(&mut self, horizon: f64, units: &mut Units);

    /// Returns the time at which `unit` reaches this cumulative `hazard`, if nothing fails before.
    fn time_at_hazard(&self, unit: usize, hazard: f64) -> f64;

    /// Runs until the chip fails or `max_failures` more units have, each at its threshold in `step`. Reports every
    /// failure, and every unit's increase in cumulative hazard, to `step`.
    fn advance(&mut self, max_failures: usize, step: &mut Step);
}

/// The units of a chip, as parallel arrays. An entry may stand for several identical units.
#[derive(Default)]
pub struct Units {
    /// The part that fails with the unit. Entries that share a part must have equal counts.
    pub parts: Vec<u32>,
    /// The number of units.
    pub counts: Vec<f64>,
    /// Each unit's cumulative hazard now.
    pub hazards: Vec<f64>,
    /// Each unit's cumulative hazard at the horizon, if nothing fails before.
    pub horizon_hazards: Vec<f64>,
}

/// Cumulative hazards are limited to this range, so that their squares and reciprocals are finite.
pub(super) const HAZARD_RANGE: [f64; 2] = [1e-140, 1e100];

impl Units {
    pub(crate) fn push(&mut self, part: usize, count: usize, hazard: f64, horizon_hazard: f64) {
        self.parts.push(part as u32);
        self.counts.push(count as f64);
        self.hazards.push(hazard);
        self.horizon_hazards.push(horizon_hazard);
    }

    /// Replaces the list by the units of `trial`.
    pub(super) fn read(&mut self, trial: &mut dyn Trial, horizon: f64) {
        self.parts.clear();
        self.counts.clear();
        self.hazards.clear();
        self.horizon_hazards.clear();
        trial.list_units(horizon, self);
        for (end, &start) in self.horizon_hazards.iter_mut().zip(&self.hazards) {
            let capped = if *end < HAZARD_RANGE[1] { *end } else { HAZARD_RANGE[1] };
            *end = if capped - start > HAZARD_RANGE[0] { capped } else { start };
        }
    }

    pub(super) fn len(&self) -> usize {
        self.parts.len()
    }

    /// Returns the cumulative hazard that one unit gains by the horizon.
    #[inline]
    pub(super) fn increase(&self, unit: usize) -> f64 {
        self.horizon_hazards[unit] - self.hazards[unit]
    }

    /// Returns the cumulative hazard that all of an entry's units gain by the horizon.
    #[inline]
    pub(super) fn total_increase(&self, unit: usize) -> f64 {
        self.counts[unit] * self.increase(unit)
    }
}

/// Parts that together end the chip, or bring its end closer than as many ordinary failures would.
#[derive(Clone, Debug)]
pub struct CutSet {
    /// The parts that must all fail.
    pub parts: Vec<u32>,
    /// The number of ordinary failures that must be added to end the chip.
    pub further: usize,
    /// Proportional to the probability that the parts fail, among cut sets with as many parts.
    pub likelihood: f64,
}
