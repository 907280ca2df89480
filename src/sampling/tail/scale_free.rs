//! Faster trials for a large scale-free chip: Weibull units whose rates depend only on which have failed.
//!
//! Given the order and the relative times of such a chip's n failures, its total cumulative hazard is gamma distributed
//! with shape n. A trial therefore need not end by the horizon: its scale of time is integrated out (conditional
//! Monte Carlo), and the bias only has to fit the order and the relative times.

use super::policy::{StepPolicy, StepRecord};
use super::process::Trial;
use super::proposal::{NO_HORIZON, Proposal, WeightedLife};
use super::step::{Aim, Step};
use crate::numeric::poisson::at_least;
use crate::numeric::roots::find_root_decreasing;
use crate::numeric::special::power;

/// A step compares the units' hazards up to this multiple of the current time.
const LOOK_AHEAD: f64 = 1.2;

/// Runs `trial` to its end, and returns a lifetime drawn from its conditional distribution up to the horizon.
pub(super) fn run_trial(
    (proposal, shape): (&Proposal, f64),
    policy: &dyn Fn(usize) -> StepPolicy,
    trial: &mut dyn Trial,
    step: &mut Step,
    on_step: &mut dyn FnMut(usize, &StepRecord),
) -> Option<WeightedLife> {
    let (mut hazard, mut added_hazard) = (0.0, 0.0);
    while !trial.has_failed() {
        let needed = trial.failures_to_fail(NO_HORIZON);
        let (index, length) = proposal.steps.at(needed);
        let horizon = if trial.time() > 0.0 { LOOK_AHEAD * trial.time() } else { proposal.horizon };
        let aim = Aim { horizon, needed, length, next_part: None, required: None, is_scale_free: true };
        if !step.run_biased(trial, &aim, &policy(index)) {
            return None;
        }
        hazard += step.record.true_exposure;
        added_hazard += policy(index).added_exposure(&step.record);
        on_step(index, &step.record);
    }
    // The ratio of the biased to the true gamma density of the scale, which cancels the scale's part of the weight.
    let failures = step.failed_parts.len() as u32;
    let log_ratio = f64::from(failures) * libm::log1p(added_hazard / hazard) - added_hazard;
    let failed_by = |time: f64| at_least(failures, hazard * power(time / trial.time(), shape)).max(1e-300);
    let probability = failed_by(proposal.horizon);
    let level = -libm::log(probability * step.random.uniform());
    (probability > 1e-250).then(|| WeightedLife {
        life: find_root_decreasing(|time| -libm::log(failed_by(time)), level, proposal.horizon)
            .min(proposal.horizon),
        weight: probability * libm::exp(step.log_weight + log_ratio),
    })
}
