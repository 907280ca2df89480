//! How a trial is divided into steps.

use super::process::ProcessOutline;
use crate::numeric::special::power;
use serde::{Deserialize, Serialize};

/// Up to this number of failures, each is a step of its own.
const MAX_SINGLE_STEPS: usize = 12;
/// The range of the number of steps for more failures.
const STEP_COUNTS: [f64; 2] = [6.0, 24.0];
/// The steps' overhead may be this many nanoseconds per trial, or as much as the rest of the trial.
const STEP_BUDGET: f64 = 2e4;
/// A scale-free chip is sampled as such if a trial with a horizon would take longer than this, in nanoseconds.
const MAX_HORIZON_COST: f64 = 4e4;
/// The range of its number of steps, and its steps per factor e by which its survivors dwindle.
const SCALE_FREE_STEP_COUNTS: [f64; 2] = [3.0, 12.0];
const STEPS_PER_LOG: f64 = 3.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct StepLayout {
    /// For each step, the number of failures still needed at its end. Step 0 is the last of a trial.
    ends: Vec<usize>,
    pub failures: usize,
    /// Estimated nanoseconds per trial.
    pub cost: f64,
    /// The Weibull shape, if the trials are those of [`super::scale_free`].
    pub scale_free_shape: Option<f64>,
}

/// Returns the ends of steps that aim at a horizon. The last are the shortest, to correct for all that went before.
fn horizon_ends(&ProcessOutline { failures, trial_cost, step_cost, .. }: &ProcessOutline) -> Vec<usize> {
    let count = (trial_cost.max(STEP_BUDGET) / step_cost).clamp(STEP_COUNTS[0], STEP_COUNTS[1]) as usize;
    if failures <= count.max(MAX_SINGLE_STEPS) {
        return (0..failures.max(1)).collect();
    }
    let exponent = (1.2 * libm::log(failures as f64) / libm::log(count as f64)).max(3.0);
    let end = |step: usize| {
        step + ((failures - count) as f64 * power(step as f64 / count as f64, exponent)) as usize
    };
    (0..count).map(end).collect()
}

/// Returns the ends of steps in each of which the same fraction of the survivors fails.
fn scale_free_ends(&ProcessOutline { failures, parts, .. }: &ProcessOutline) -> Vec<usize> {
    let survivors = (parts + 1 - failures) as f64;
    let log_ratio = libm::log(parts as f64 / survivors);
    let count =
        (STEPS_PER_LOG * log_ratio).ceil().clamp(SCALE_FREE_STEP_COUNTS[0], SCALE_FREE_STEP_COUNTS[1]);
    let end = |step: usize| (survivors * libm::expm1(log_ratio * step as f64 / count)) as usize;
    let mut ends: Vec<usize> = (0..count as usize).map(end).collect();
    ends.dedup();
    ends
}

impl StepLayout {
    pub fn new(outline: &ProcessOutline) -> Self {
        let layout = |ends: Vec<usize>, scale_free_shape| {
            let cost = outline.trial_cost + ends.len() as f64 * outline.step_cost;
            Self { ends, failures: outline.failures, cost, scale_free_shape }
        };
        match layout(horizon_ends(outline), None) {
            slow if slow.cost > MAX_HORIZON_COST
                && !slow.are_single()
                && outline.scale_free_shape.is_some() =>
            {
                layout(scale_free_ends(outline), outline.scale_free_shape)
            }
            with_horizon => with_horizon,
        }
    }

    pub fn count(&self) -> usize {
        self.ends.len()
    }

    /// Whether every step is a single failure.
    pub fn are_single(&self) -> bool {
        self.count() >= self.failures
    }

    /// Returns the index and the length of the step to take when `needed` failures remain.
    pub fn at(&self, needed: usize) -> (usize, usize) {
        let index = self.ends.partition_point(|&end| end < needed) - 1;
        (index, needed - self.ends[index])
    }
}
