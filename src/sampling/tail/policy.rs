//! The parameters of the bias, the likelihood of a step under them, and their fit to a pilot sample.
//!
//! A step is drawn from a mixture: the true hazards, or those plus the weighted bases at one of four strengths. The
//! fit never takes a component's probability below a floor, so a step's weight is bounded whatever the pilot has met.

use super::bias::{BALANCED, CAPPED, PROPORTIONAL};
use super::layout::StepLayout;
use crate::numeric::special::power;
use crate::sampling::draws::Stream;
use serde::{Deserialize, Serialize};
use wide::f64x4;

/// The factors on the bases' weights in a step of one failure. Longer steps use factors closer to 1.
const STRENGTHS: [f64; 4] = [0.125, 1.0, 4.0, 16.0];
/// The initial probabilities of the true hazards and of each strength.
const DEFAULT_MIXTURE: [f64; 5] = [0.15, 0.1, 0.6, 0.1, 0.05];
/// The floors of those probabilities, times the number of steps in a trial.
const MIXTURE_FLOORS: [f64; 5] = [0.2, 0.1, 0.1, 0.06, 0.04];
const DEFAULT_WEIGHTS: [f64; 4] = [0.3, 0.4, 0.15, 0.15];
/// The weights and the mixture of a scale-free chip. Only the ratios between its steps' hazards matter, and a large
/// common factor lets them move either way.
const SCALE_FREE_DEFAULTS: ([f64; 4], [f64; 5]) = ([5.0, 0.01, 0.1, 0.01], [0.02, 0.05, 0.85, 0.05, 0.03]);
/// With more failures than this, the default weights shrink: over many failures, a small bias makes a large change.
const SHORT_PATH_FAILURES: f64 = 8.0;
/// The floor of the balanced basis, as the expected number of failures that it causes in a trial.
const MIN_BALANCED_FAILURES: f64 = 0.3;
const WEIGHT_RANGE: [f64; 2] = [1e-9, 1e6];
const EM_ITERATIONS: usize = 5;
const MAX_OVER_RELAXATION: f64 = 20.0;
/// The weight of the previous parameters in a fit, in effective samples.
const PRIOR_SAMPLES: f64 = 6.0;
/// The fit to failures on demand counts as at most this many samples, so that it never overrides their prior.
const MAX_DEMAND_SAMPLES: f64 = 40.0;
/// A stored record pools its failures into at most this many entries.
const MAX_STORED_FAILURES: usize = 24;
/// A fit uses at most this many records, because it would otherwise cost more than their trials.
const MAX_FIT_SAMPLES: f64 = 128.0;
/// This many of the largest weights are truncated to the same value, so that no single trial dominates a fit.
const TRUNCATED_WEIGHTS: usize = 4;

/// The sufficient statistics of one step's likelihood.
#[derive(Clone, Default)]
pub(super) struct StepRecord {
    /// The planned number of failures.
    length: usize,
    /// A number of failures, and each basis's hazard rate over the true rate at them.
    pub failures: Vec<(f64, f64x4)>,
    /// The true hazard that the units gained during the step.
    pub true_exposure: f64,
    /// The hazard that each basis added during the step.
    pub exposures: f64x4,
    /// If a failure was forced: the true hazard and each basis's hazard by the horizon.
    pub forcing: Option<(f64, f64x4)>,
    /// The numbers of demands that succeeded and that failed.
    pub demands: [f64; 2],
}

impl StepRecord {
    pub fn reset(&mut self, length: usize) {
        self.failures.clear();
        self.true_exposure = 0.0;
        (self.length, self.exposures, self.forcing, self.demands) = (length, f64x4::ZERO, None, [0.0; 2]);
    }

    /// Returns a copy of bounded size, which is accurate enough for a fit.
    pub fn pooled(&self) -> Self {
        let pool = |failures: &[(f64, f64x4)]| {
            let count = failures.len() as f64;
            (count, failures.iter().fold(f64x4::ZERO, |sum, failure| sum + failure.1) / count)
        };
        let pools = self.failures.chunks(self.failures.len().div_ceil(MAX_STORED_FAILURES).max(1));
        Self { failures: pools.map(pool).collect(), ..*self }
    }
}

/// The bias of one step.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct StepPolicy {
    /// The weights of the bases.
    weights: [f64; 4],
    /// The probabilities of the true hazards and of each strength.
    mixture: [f64; 5],
    /// The effective numbers of demands that succeeded and that failed in the last fit.
    demands: [f64; 2],
}

pub(super) struct Likelihood {
    /// The log of the step's likelihood under the mixture, over that under the true hazards.
    pub log_ratio: f64,
    /// The posterior probability of each strength. The rest is that of the true hazards.
    posterior: f64x4,
    /// If the step was forced: each strength's odds against a failure by the horizon.
    odds_against: f64x4,
}

fn strengths(length: usize) -> f64x4 {
    let strengths = f64x4::new(STRENGTHS);
    if length == 1 { strengths } else { (strengths.ln() / (length as f64).sqrt()).exp() }
}

fn decay(exponents: f64x4) -> f64x4 {
    (-exponents.fast_min(f64x4::splat(700.0))).exp()
}

impl StepPolicy {
    /// Returns the policy to start from.
    pub fn initial(steps: &StepLayout) -> Self {
        let scale = (SHORT_PATH_FAILURES / steps.failures as f64).powi(2).min(1.0);
        let (weights, mixture) = match steps.scale_free_shape {
            Some(_) => SCALE_FREE_DEFAULTS,
            None => (DEFAULT_WEIGHTS.map(|weight| weight * scale), DEFAULT_MIXTURE),
        };
        Self { weights, mixture, demands: [0.0; 2] }
    }

    /// Returns this policy adapted to a cut set, whose parts need a full bias however small the others' is.
    pub fn for_cut_set(mut self) -> Self {
        self.weights[PROPORTIONAL] += std::mem::replace(&mut self.weights[CAPPED], 1.0);
        self
    }

    /// Returns the hazard that the bases added during a step, at the middle strength.
    pub fn added_exposure(&self, record: &StepRecord) -> f64 {
        (f64x4::new(self.weights) * record.exposures).reduce_add()
    }

    pub fn strengthened(self, factor: f64) -> Self {
        Self { weights: self.weights.map(|weight| (weight * factor).min(WEIGHT_RANGE[1])), ..self }
    }

    /// Draws a component of the mixture, and returns its weights of the bases.
    pub fn draw_weights(&self, length: usize, random: &mut Stream) -> f64x4 {
        let strength = random.choose(self.mixture[1..].iter().copied());
        f64x4::new(self.weights) * strength.map_or(0.0, |index| strengths(length).to_array()[index])
    }

    /// Returns the biased probability of a failure on demand, given its `prior`.
    pub fn demand_failure(&self, prior: f64) -> f64 {
        (self.demands[1] + PRIOR_SAMPLES * prior) / (self.demands[0] + self.demands[1] + PRIOR_SAMPLES)
    }

    pub fn likelihood(&self, record: &StepRecord) -> Likelihood {
        let (weights, strengths) = (f64x4::new(self.weights), strengths(record.length));
        let mut logs = -strengths * (weights * record.exposures).reduce_add();
        for &(count, rates) in &record.failures {
            logs += (strengths * (weights * rates).reduce_add() + 1.0).ln() * count;
        }
        let (mut true_log, mut odds_against) = (0.0, f64x4::ZERO);
        if let Some((true_total, totals)) = record.forcing {
            let total =
                (strengths * (weights * totals).reduce_add() + true_total).fast_min(f64x4::splat(700.0));
            let probabilities = -(-total).exp_m1();
            logs -= probabilities.ln();
            (true_log, odds_against) =
                (-libm::log(-libm::expm1(-true_total)), (f64x4::ONE - probabilities) / probabilities);
        }
        let max = logs.to_array().into_iter().fold(true_log, |max, log| if log > max { log } else { max });
        let [true_probability, probabilities @ ..] = self.mixture;
        let terms = f64x4::new(probabilities) * decay(max - logs);
        let sum = true_probability * libm::exp(true_log - max) + terms.reduce_add();
        Likelihood { log_ratio: max + libm::log(sum), posterior: terms / sum, odds_against }
    }

    /// One iteration of expectation–maximisation on `samples`, whose weights sum to 1.
    fn improved(&self, samples: &[(f64, &StepRecord)]) -> Self {
        let weights = f64x4::new(self.weights);
        let (mut failures, mut exposures, mut posterior) = (f64x4::ZERO, f64x4::ZERO, f64x4::ZERO);
        let mut all_failures = 0.0;
        for &(weight, record) in samples {
            let (likelihood, strengths) = (self.likelihood(record), strengths(record.length));
            let (own_posterior, scaled) =
                (likelihood.posterior * weight, likelihood.posterior * weight * strengths);
            posterior += own_posterior;
            exposures += record.exposures * scaled.reduce_add();
            // Forcing hides the draws without a failure, each of which was exposed up to the horizon.
            if let Some((_, totals)) = record.forcing {
                exposures += totals * (scaled * likelihood.odds_against).reduce_add();
            }
            for &(count, rates) in &record.failures {
                let factors = strengths * (weights * rates).reduce_add() + 1.0;
                failures += rates * (count * (scaled / factors).reduce_add());
                all_failures += count * own_posterior.reduce_add();
            }
        }
        // EM is slow if the bases explain few of the failures, so its step is lengthened in proportion.
        let relaxation = (all_failures / (failures * weights).reduce_add()).min(MAX_OVER_RELAXATION);
        let ratio = (failures * weights).reduce_add() / (exposures * weights).reduce_add();
        let common = if ratio > 0.0 && ratio.is_finite() { power(ratio, relaxation - 1.0) } else { 1.0 };
        let (failures, exposures) = (failures.to_array(), exposures.to_array());
        let improved = |basis: usize| {
            let factor =
                if exposures[basis] > 0.0 { common * failures[basis] / exposures[basis] } else { 1.0 };
            (self.weights[basis] * factor.clamp(0.25, 4.0)).clamp(WEIGHT_RANGE[0], WEIGHT_RANGE[1])
        };
        let [a, b, c, d] = posterior.to_array();
        let mixture = [(1.0 - posterior.reduce_add()).max(1e-9), a, b, c, d];
        Self { weights: std::array::from_fn(improved), mixture, ..*self }
    }

    /// Returns the policy that best fits the weighted `samples` (the cross-entropy method), within the floors for
    /// a trial of this many `steps` and `failures`.
    pub fn fit(&self, mut samples: Vec<(f64, &StepRecord)>, steps: usize, failures: usize) -> Self {
        let effective_samples = normalise(&mut samples);
        let samples = resampled(samples);
        let total: f64 = self.weights.iter().sum();
        let mut fitted = Self { weights: self.weights.map(|weight| weight.max(0.01 * total)), ..*self };
        for _ in 0..EM_ITERATIONS {
            fitted = fitted.improved(&samples);
        }
        let trust = effective_samples / (effective_samples + PRIOR_SAMPLES);
        let mut weights: [f64; 4] = std::array::from_fn(|basis| {
            self.weights[basis] * power(fitted.weights[basis] / self.weights[basis], trust)
        });
        let min_balanced = MIN_BALANCED_FAILURES / failures as f64 * weights.iter().sum::<f64>().max(1.0);
        weights[BALANCED] = weights[BALANCED].max(min_balanced);
        let mixture: [f64; 5] = std::array::from_fn(|index| {
            let probability = trust * fitted.mixture[index] + (1.0 - trust) * self.mixture[index];
            probability.max(MIXTURE_FLOORS[index] / steps.max(3) as f64)
        });
        let demands = [0, 1].map(|index| {
            effective_samples
                * samples.iter().map(|(weight, record)| weight * record.demands[index]).sum::<f64>()
        });
        let demand_scale = MAX_DEMAND_SAMPLES / (demands[0] + demands[1]).max(MAX_DEMAND_SAMPLES);
        Self {
            weights,
            mixture: mixture.map(|probability| probability / mixture.iter().sum::<f64>()),
            demands: demands.map(|count| count * demand_scale),
        }
    }
}

/// Truncates the largest of the positive weights, and scales all to sum to 1. Returns the effective sample size.
fn normalise(samples: &mut [(f64, &StepRecord)]) -> f64 {
    let mut sorted: Vec<f64> = samples.iter().map(|sample| sample.0).collect();
    sorted.sort_unstable_by(f64::total_cmp);
    let cap = sorted[sorted.len() - TRUNCATED_WEIGHTS.min(sorted.len().div_ceil(8))];
    samples.iter_mut().for_each(|sample| sample.0 = (sample.0 / cap).min(1.0));
    let total: f64 = samples.iter().map(|sample| sample.0).sum();
    samples.iter_mut().for_each(|sample| sample.0 /= total);
    1.0 / samples.iter().map(|sample| sample.0 * sample.0).sum::<f64>()
}

/// Thins the normalised `samples` by systematic resampling, if there are too many.
fn resampled(mut samples: Vec<(f64, &StepRecord)>) -> Vec<(f64, &StepRecord)> {
    if samples.len() as f64 > MAX_FIT_SAMPLES {
        let mut remainder = 0.5;
        samples.retain_mut(|(weight, _)| {
            remainder += *weight * MAX_FIT_SAMPLES;
            (*weight, remainder) = (remainder.floor() / MAX_FIT_SAMPLES, remainder.fract());
            *weight > 0.0
        });
    }
    samples
}
