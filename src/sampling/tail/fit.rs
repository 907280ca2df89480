//! One iteration of the pilot run: samples every stratum of a proposal, and refits the proposal to the results.
//!
//! The fit only sets the efficiency. Every stratum and every way to fail within it keeps a part of the trials.

use super::policy::{StepPolicy, StepRecord};
use super::process::FailureProcess;
use super::proposal::{NO_HORIZON, Proposal, WeightedLife};
use super::step::Step;
use crate::numeric::Progress;
use crate::sampling::draws::Stream;

/// Target duration of one iteration, subject to its range of trials.
const ITERATION_NANOSECONDS: f64 = 3e6;
const ITERATION_TRIALS: [f64; 2] = [192.0, 768.0];
/// Approximate time between progress reports within an iteration, which takes far longer for a very large chip.
const REPORT_NANOSECONDS: f64 = 1e8;
/// The number of failed chips from which a policy is fitted.
const MIN_FIT_SAMPLES: usize = 10;
/// The fractions of the trials that go to the strata by their importance, by its square root, and equally.
const ALLOCATION: [(f64, f64); 3] = [(0.65, 1.0), (0.25, 0.5), (0.1, 0.0)];
/// The weight of the previous allocation, which evens out the noise of strata with a single trial.
const ALLOCATION_MEMORY: f64 = 0.2;

struct PilotTrial {
    stratum: usize,
    /// The weights of all trials sum to the probability of failure by the horizon.
    result: WeightedLife,
    steps: Vec<(usize, StepRecord)>,
}

/// The weighted lifetimes of one iteration, shortest first.
pub(super) struct PilotSample(Vec<WeightedLife>);

impl PilotSample {
    pub fn probability_by(&self, time: f64) -> f64 {
        self.0.iter().take_while(|result| result.life <= time).map(|result| result.weight).sum()
    }

    /// Returns the time at which the probability of failure reaches `probability`, or else the longest lifetime.
    pub fn time_at(&self, mut probability: f64) -> Option<f64> {
        let reaches = |result: &&WeightedLife| {
            probability -= result.weight;
            probability <= 0.0
        };
        self.0.iter().find(reaches).or(self.0.last()).map(|result| result.life)
    }

    pub fn effective_size(&self) -> f64 {
        let total = self.probability_by(NO_HORIZON);
        1.0 / self.0.iter().map(|result| (result.weight / total).powi(2)).sum::<f64>().max(1e-300)
            * f64::from(total > 0.0)
    }
}

/// Samples `proposal`, and replaces its parameters by those that fit the sample.
pub(super) fn iterate(
    process: &dyn FailureProcess,
    proposal: &mut Proposal,
    effort: f64,
    random: Stream,
    progress: Progress,
) -> PilotSample {
    let (cost, strata) = (proposal.steps.cost, proposal.strata.len());
    let shared_trials =
        (ITERATION_NANOSECONDS / cost).clamp(ITERATION_TRIALS[0], ITERATION_TRIALS[1]).max(strata as f64)
            * effort;
    let counts: Vec<usize> =
        proposal.probabilities.iter().map(|probability| 1 + (probability * shared_trials) as usize).collect();
    let (total, between_reports) =
        (counts.iter().sum::<usize>(), (REPORT_NANOSECONDS / cost).max(1.0) as usize);
    let (mut step, mut trials) = (Step::new(random), Vec::new());
    let stratum_of_each = (0..strata).flat_map(|stratum| std::iter::repeat_n(stratum, counts[stratum]));
    for (number, stratum) in (1..).zip(stratum_of_each) {
        if number % between_reports == 0 {
            progress(number as f64 / total as f64);
        }
        let mut steps = Vec::new();
        let on_step = &mut |index, record: &StepRecord| steps.push((index, record.pooled()));
        if let Some(WeightedLife { life, weight }) = proposal.run_trial(process, stratum, &mut step, on_step)
        {
            trials.push(PilotTrial {
                stratum,
                result: WeightedLife { life, weight: weight / counts[stratum] as f64 },
                steps,
            });
        }
    }
    fit_policies(proposal, &trials, process.outline().has_arbitrary_rates);
    allocate(proposal, &trials, &counts);
    let mut results: Vec<WeightedLife> = trials.iter().map(|trial| trial.result).collect();
    results.sort_by(|a, b| a.life.total_cmp(&b.life));
    PilotSample(results)
}

fn fit_policies(proposal: &mut Proposal, trials: &[PilotTrial], has_arbitrary_rates: bool) {
    let (steps, failures) = (proposal.steps.count(), proposal.steps.failures);
    let fit = |trials: &[&PilotTrial], previous: &dyn Fn(usize) -> StepPolicy| -> Vec<StepPolicy> {
        let mut samples = vec![Vec::new(); steps];
        for trial in trials.iter().filter(|trial| trial.result.weight > 0.0) {
            trial
                .steps
                .iter()
                .for_each(|(index, record)| samples[*index].push((trial.result.weight, record)));
        }
        let fit_step = |(index, samples): (usize, Vec<_>)| match samples.len() {
            0..MIN_FIT_SAMPLES => previous(index),
            _ => previous(index).fit(samples, steps, failures),
        };
        samples.into_iter().enumerate().map(fit_step).collect()
    };
    let all: Vec<&PilotTrial> = trials.iter().collect();
    let sequences = proposal.strata.iter().filter(|stratum| stratum.cut_sets.is_empty()).count();
    for own in all.chunk_by(|a, b| a.stratum == b.stratum).filter(|own| own.len() >= MIN_FIT_SAMPLES) {
        let stratum = own[0].stratum;
        if sequences > 1 || !proposal.strata[stratum].cut_sets.is_empty() {
            proposal.policies[stratum] = fit(own, &|index| proposal.policy(stratum, index));
        }
    }
    // With arbitrary rates, what suits one sequence says nothing about another.
    if sequences == 1 || !has_arbitrary_rates {
        let in_sequences: Vec<&PilotTrial> =
            all.into_iter().filter(|trial| proposal.strata[trial.stratum].cut_sets.is_empty()).collect();
        proposal.shared_policy = fit(&in_sequences, &|index| proposal.shared_policy[index]);
    }
}

/// Sets the strata's probabilities. The best would be proportional to their root-mean-square weights.
fn allocate(proposal: &mut Proposal, trials: &[PilotTrial], counts: &[usize]) {
    let max = trials.iter().map(|trial| trial.result.weight).fold(0.0, f64::max);
    if !(max > 0.0) {
        return;
    }
    let mut mean_squares = vec![0.0; counts.len()];
    for trial in trials {
        mean_squares[trial.stratum] += (trial.result.weight / max).powi(2) * counts[trial.stratum] as f64;
    }
    proposal.probabilities.iter_mut().for_each(|probability| *probability *= ALLOCATION_MEMORY);
    for (fraction, exponent) in ALLOCATION {
        let terms: Vec<f64> = mean_squares.iter().map(|&square| libm::pow(square, exponent / 2.0)).collect();
        let scale = (1.0 - ALLOCATION_MEMORY) * fraction / terms.iter().sum::<f64>();
        crate::numeric::add_scaled(&mut proposal.probabilities, &terms, scale);
    }
}
