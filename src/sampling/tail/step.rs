//! One step of a trial: draws the units' failure thresholds under biased hazards, and records what the model does.

use super::bias::{Bases, exposure, exposure_rate, invert};
use super::policy::{StepPolicy, StepRecord};
use super::process::{Trial, Units};
use crate::sampling::draws::{Stream, exponentials};
use wide::f64x4;

/// The biased probability of a failure on demand is at most this, unless the true one is higher.
const MAX_DEMAND_FAILURE: f64 = 0.98;

/// What the next step is to achieve.
pub(super) struct Aim<'a> {
    pub horizon: f64,
    /// The number of failures still needed by the horizon.
    pub needed: usize,
    /// The number of failures in this step.
    pub length: usize,
    /// The part that must fail next, in an enumerated sequence.
    pub next_part: Option<u32>,
    /// The parts of a cut set that have yet to fail.
    pub required: Option<&'a [u32]>,
    /// Whether the bias must be the same at any scale of time. The horizon then only sets its proportions.
    pub is_scale_free: bool,
}

/// The sampler's side of [`Trial::advance`].
pub struct Step {
    /// The cumulative hazard at which each entry's first unit fails. It may be infinite if the step is one failure.
    pub thresholds: Vec<f64>,
    pub(super) random: Stream,
    /// The parts that have failed in this trial.
    pub(super) failed_parts: Vec<u32>,
    /// The log-likelihood ratio, true to biased, of the trial so far.
    pub(super) log_weight: f64,
    pub(super) record: StepRecord,
    units: Units,
    bases: Bases,
    policy: StepPolicy,
    /// The weights of the bases in this step.
    weights: f64x4,
}

impl Step {
    pub(super) fn new(random: Stream) -> Self {
        Self {
            thresholds: Vec::new(),
            random,
            failed_parts: Vec::new(),
            log_weight: 0.0,
            record: StepRecord::default(),
            units: Units::default(),
            bases: Bases::default(),
            policy: StepPolicy::default(),
            weights: f64x4::ZERO,
        }
    }

    pub(super) fn start_trial(&mut self) {
        self.failed_parts.clear();
        self.log_weight = 0.0;
    }

    /// Runs `trial` to its end under the true hazards.
    pub(super) fn run_unbiased(&mut self, trial: &mut dyn Trial) {
        let now = trial.time();
        self.units.read(trial, now);
        self.bases.clear(&self.units);
        self.record.reset(0);
        (self.policy, self.weights) = (StepPolicy::default(), f64x4::ZERO);
        self.draw_thresholds();
        trial.advance(usize::MAX, self);
    }

    /// Runs one biased step, and updates the weight. Returns false if no unit can fail as `aim` requires.
    pub(super) fn run_biased(&mut self, trial: &mut dyn Trial, aim: &Aim, policy: &StepPolicy) -> bool {
        self.units.read(trial, aim.horizon);
        if let Some(part) = aim.next_part {
            self.restrict_to(part, trial);
        }
        self.bases.set(&self.units, aim);
        if !(self.bases.true_total > 0.0) {
            return false;
        }
        self.record.reset(aim.length);
        self.policy = *policy;
        self.weights = policy.draw_weights(aim.length, &mut self.random);
        if aim.length == 1 && !aim.is_scale_free {
            self.record.forcing = Some((self.bases.true_total, self.bases.totals));
            self.force_failure();
        } else {
            self.draw_thresholds();
        }
        trial.advance(aim.length, self);
        self.log_weight -= policy.likelihood(&self.record).log_ratio;
        true
    }

    /// Fails `part` at once, to find the state that follows. It must be able to fail by `horizon`.
    pub(super) fn fail_now(&mut self, trial: &mut dyn Trial, part: u32, horizon: f64) {
        self.units.read(trial, horizon);
        self.bases.clear(&self.units);
        let units = &self.units;
        let failing = (0..units.len()).find(|&unit| units.parts[unit] == part && units.increase(unit) > 0.0);
        self.thresholds.clear();
        self.thresholds.extend(
            (0..units.len())
                .map(|unit| if Some(unit) == failing { units.hazards[unit] } else { f64::INFINITY }),
        );
        trial.advance(1, self);
    }

    /// Leaves only the units of `part`, which must fail before any other does. The others' first failure is drawn
    /// from its true distribution and becomes the horizon, so it needs no weight.
    fn restrict_to(&mut self, part: u32, trial: &mut dyn Trial) {
        let (units, mut first, mut remaining) = (&mut self.units, f64::INFINITY, self.random.exponential());
        for unit in (0..units.len()).filter(|&unit| units.parts[unit] != part) {
            if remaining < units.total_increase(unit) {
                let hazard = units.hazards[unit] + remaining / units.counts[unit];
                (first, remaining) =
                    (first.min(trial.time_at_hazard(unit, hazard)), self.random.exponential());
            } else {
                remaining -= units.total_increase(unit);
            }
        }
        if first.is_finite() {
            units.read(trial, first);
        }
        for (count, _) in units.counts.iter_mut().zip(&units.parts).filter(|(_, other)| **other != part) {
            *count = 0.0;
        }
    }

    #[inline]
    fn threshold(&self, unit: usize, count: f64, hazard: f64, biased: f64) -> f64 {
        invert(self.bases.coefficients[unit] * self.weights, hazard, biased / count)
    }

    fn draw_thresholds(&mut self) {
        let draws = exponentials(&self.random.draws(self.units.len().div_ceil(4)));
        self.thresholds.clear();
        for (unit, &draw) in bytemuck::cast_slice(&draws)[..self.units.len()].iter().enumerate() {
            self.thresholds.push(self.threshold(
                unit,
                self.units.counts[unit],
                self.units.hazards[unit],
                draw,
            ));
        }
    }

    /// Draws thresholds conditional on at least one failure by the horizon (forcing). The units' biased hazards are
    /// laid end to end, so that one exponential variate finds the next unit that fails.
    fn force_failure(&mut self) {
        let total = self.bases.true_total + (self.bases.totals * self.weights).reduce_add();
        let mut remaining = -libm::log1p(self.random.uniform() * libm::expm1(-total));
        self.thresholds.clear();
        self.thresholds.resize(self.units.len(), f64::INFINITY);
        let (mut last, mut has_failure) = (0, false);
        for unit in (0..self.units.len()).filter(|&unit| self.units.total_increase(unit) > 0.0) {
            let (count, hazard) = (self.units.counts[unit], self.units.hazards[unit]);
            let added = self.bases.coefficients[unit] * exposure(hazard, self.units.horizon_hazards[unit]);
            let biased = self.units.total_increase(unit) + count * (added * self.weights).reduce_add();
            if remaining < biased {
                self.thresholds[unit] = self.threshold(unit, count, hazard, remaining);
                (remaining, has_failure) = (self.random.exponential(), true);
            } else {
                remaining -= biased;
            }
            last = unit;
        }
        // Rounding can carry the variate past the last unit.
        if !has_failure {
            self.thresholds[last] = self.units.horizon_hazards[last];
        }
    }

    /// Reports that `count` units of an entry went from the cumulative hazard `from` to `to`.
    #[inline]
    pub(crate) fn record_exposure(&mut self, unit: usize, count: usize, from: f64, to: f64) {
        // A unit that is excluded from the step has a count of 0.
        if to > from && self.units.counts[unit] > 0.0 {
            self.record.true_exposure += (to - from) * count as f64;
            self.record.exposures += self.bases.coefficients[unit] * exposure(from, to) * count as f64;
        }
    }

    /// Reports the failure of one of an entry's units, at its threshold.
    #[inline]
    pub(crate) fn record_failure(&mut self, unit: usize) {
        self.record
            .failures
            .push((1.0, self.bases.coefficients[unit] * exposure_rate(self.thresholds[unit])));
        self.failed_parts.push(self.units.parts[unit]);
    }

    /// Adds an entry during the step, and returns its index. It needs a threshold from [`Step::redraw`].
    pub(crate) fn add_unit(&mut self, part: usize) -> usize {
        self.units.push(part, 1, 0.0, 0.0);
        self.bases.coefficients.push(self.bases.default_coefficients);
        self.thresholds.push(f64::INFINITY);
        self.units.len() - 1
    }

    /// Draws a new threshold for an entry that now has `count` units at this cumulative `hazard`.
    pub(crate) fn redraw(&mut self, unit: usize, count: usize, hazard: f64) {
        let draw = self.random.exponential();
        self.thresholds[unit] = self.threshold(unit, count as f64, hazard, draw);
    }

    /// Draws whether a unit fails on demand, as a spare may when it is switched in. `probability` is the true one.
    pub(crate) fn fails_on_demand(&mut self, probability: f64) -> bool {
        if probability == 0.0 || probability == 1.0 {
            return probability == 1.0;
        }
        // It uses up a unit as any failure does, so its odds start from the factor that the hazards would need.
        let factor = 1.0 + self.bases.default_coefficients.to_array()[0];
        let odds = factor * probability / (1.0 - probability);
        let biased = self.policy.demand_failure(odds / (1.0 + odds)).min(MAX_DEMAND_FAILURE).max(probability);
        let fails = self.random.uniform() < biased;
        self.record.demands[usize::from(fails)] += 1.0;
        self.log_weight +=
            libm::log(if fails { probability / biased } else { (1.0 - probability) / (1.0 - biased) });
        fails
    }
}
