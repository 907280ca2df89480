//! The proposal distribution for one horizon, and the weighted trials that it gives.

use super::layout::StepLayout;
use super::policy::{StepPolicy, StepRecord};
use super::process::{FailureProcess, Trial};
use super::scale_free;
use super::step::{Aim, Step};
use super::strata::{Stratum, first_failed_cut_set};
use serde::{Deserialize, Serialize};

/// The horizon of a proposal that leaves the hazards as they are.
pub(super) const NO_HORIZON: f64 = f64::MAX;

/// The distribution from which the trials for one horizon are drawn.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Proposal {
    /// Only failures by this time are sampled.
    pub horizon: f64,
    pub(super) steps: StepLayout,
    pub(super) start_probabilities: Vec<f64>,
    pub(super) strata: Vec<Stratum>,
    /// The probability of drawing each stratum.
    pub(super) probabilities: Vec<f64>,
    /// The policy for each step, in a stratum without its own.
    pub(super) shared_policy: Vec<StepPolicy>,
    /// Each stratum's own policy, or nothing.
    pub(super) policies: Vec<Vec<StepPolicy>>,
}

/// A lifetime and its importance weight.
#[derive(Clone, Copy)]
pub(super) struct WeightedLife {
    pub life: f64,
    pub weight: f64,
}

impl Proposal {
    pub(super) fn policy(&self, stratum: usize, step: usize) -> StepPolicy {
        match self.policies[stratum].get(step) {
            Some(own) => *own,
            None if self.strata[stratum].cut_sets.is_empty() => self.shared_policy[step],
            None => self.shared_policy[step].for_cut_set(),
        }
    }

    /// Multiplies every step's bias by `factor`.
    pub(super) fn strengthen(&mut self, factor: f64) {
        let policies = self.policies.iter_mut().flatten().chain(&mut self.shared_policy);
        policies.for_each(|policy| *policy = policy.strengthened(factor));
    }

    /// Runs one trial in the stratum with this `index`, and passes on the index and the record of each biased step.
    /// Returns `None` if the chip outlives the horizon, or fails in a way that belongs to another stratum.
    pub(super) fn run_trial(
        &self,
        process: &dyn FailureProcess,
        index: usize,
        step: &mut Step,
        on_step: &mut dyn FnMut(usize, &StepRecord),
    ) -> Option<WeightedLife> {
        let class = self.strata[index].class;
        let mut trial = process.start(class, &mut step.random);
        step.start_trial();
        let result = match self.steps.scale_free_shape.filter(|_| self.horizon != NO_HORIZON) {
            Some(shape) => scale_free::run_trial(
                (self, shape),
                &|step| self.policy(index, step),
                &mut *trial,
                step,
                on_step,
            ),
            None => self.run_to_horizon(index, &mut *trial, step, on_step),
        }?;
        let weight = self.start_probabilities[class] * result.weight;
        (weight > 0.0).then_some(WeightedLife { weight, ..result })
    }

    fn run_to_horizon(
        &self,
        index: usize,
        trial: &mut dyn Trial,
        step: &mut Step,
        on_step: &mut dyn FnMut(usize, &StepRecord),
    ) -> Option<WeightedLife> {
        let stratum = &self.strata[index];
        let cut_set = stratum.draw_cut_set(&mut step.random);
        let (probability, mut required) =
            cut_set.map_or((1.0, Vec::new()), |cut_set| stratum.cut_sets[cut_set].clone());
        // The ordinary failures that the cut set saves, once it is complete.
        let saved = self.steps.failures.saturating_sub(required.len() + stratum.further);
        let mut sequence = stratum.sequence.iter().copied();
        while !trial.has_failed() && trial.time() <= self.horizon {
            let ordinary = trial.failures_to_fail(self.horizon);
            if ordinary == 0 || self.horizon == NO_HORIZON {
                step.run_unbiased(trial);
                break;
            }
            required.retain(|part| !step.failed_parts.contains(part));
            let needed = if required.is_empty() {
                ordinary
            } else {
                ordinary.saturating_sub(saved).max(required.len())
            };
            let (step_index, length) = self.steps.at(needed);
            let (next_part, required) = (sequence.next(), cut_set.map(|_| &required[..]));
            let aim =
                Aim { horizon: self.horizon, needed, length, next_part, required, is_scale_free: false };
            if !step.run_biased(trial, &aim, &self.policy(index, step_index)) {
                return None;
            }
            on_step(step_index, &step.record);
        }
        let belongs = trial.time() <= self.horizon
            && first_failed_cut_set(&self.strata, stratum.class, &step.failed_parts)
                == cut_set.map(|cut_set| (index, cut_set));
        belongs.then(|| WeightedLife { life: trial.time(), weight: libm::exp(step.log_weight) / probability })
    }
}
