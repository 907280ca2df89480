//! The change of measure that makes early failures common, and its cross-entropy fit.

use super::TiltLayout;
use serde::{Deserialize, Serialize};

/// Exponents to which a tilt may raise each unit's cumulative hazard. They widen the lifetime distribution of spares
/// used in sequence, to match that in chips that fail early.
pub const POWERS: [f64; 4] = [1.0, 0.75, 0.55, 0.4];
/// Weight, in pseudo-failures, of the prior that shrinks a channel's factor towards its band's.
const PRIOR_FAILURES: f64 = 8.0;
/// Shrinkage lowers a factor by at most this many standard errors: in a cascade it can be millions of times the prior.
const MAX_SHRINKAGE: f64 = 2.0;
/// This many of the largest weights are truncated to the same value, so that no single path dominates the fit.
const TRUNCATED_WEIGHTS: usize = 6;

/// The sufficient statistics of one trial's likelihood. A *channel* is a class of units within a band.
#[derive(Clone, Debug, Default)]
pub struct Path {
    /// The chip's time to failure.
    pub life: f64,
    /// The number of failures in each channel.
    pub failures: Vec<f64>,
    /// For each channel and each exponent p in [`POWERS`]: the total increase of H^p over the channel's units.
    pub exposures: Vec<[f64; 4]>,
    /// The sum of ln H at the failures. It is needed only with more than one power.
    pub log_hazards: f64,
    /// The number of failed switches to a spare.
    pub failed_switches: f64,
    /// The number of successful switches to a spare.
    pub good_switches: f64,
    /// If the model has short failure paths: each part's cumulative hazard, and whether it failed.
    pub parts: Vec<(f64, bool)>,
}

impl Path {
    pub(super) fn empty(layout: &TiltLayout) -> Self {
        let channels = layout.channels();
        Self { failures: vec![0.0; channels], exposures: vec![[0.0; 4]; channels], ..Self::default() }
    }

    pub(super) fn failure_count(&self) -> f64 {
        self.failures.iter().sum()
    }

    pub(super) fn hazard(&self) -> f64 {
        self.exposures.iter().map(|exposure| exposure[0]).sum()
    }
}

/// A change of measure: a unit's cumulative hazard H is replaced by its channel's factor times a power of H.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Tilt {
    /// Hazard multiplier of each channel, ordered by band and then by class.
    pub factors: Vec<f64>,
    log_factors: Vec<f64>,
    /// Index into [`POWERS`].
    pub power: usize,
    /// The tilted probability that switching to a spare fails.
    pub switch_failure: f64,
}

impl Tilt {
    fn new(factors: Vec<f64>, power: usize, switch_failure: f64) -> Self {
        Self {
            log_factors: factors.iter().map(|&factor| libm::log(factor)).collect(),
            factors,
            power,
            switch_failure,
        }
    }

    pub(super) fn identity(layout: &TiltLayout) -> Self {
        Self::new(vec![1.0; layout.channels()], 0, layout.switch_failure)
    }

    pub(super) fn scaled(&self, factor: f64) -> Self {
        Self::new(self.factors.iter().map(|value| value * factor).collect(), self.power, self.switch_failure)
    }

    /// Returns a tilt under which all classes are about equally likely to fail, or `None` if they already are.
    pub(super) fn equalised(&self, layout: &TiltLayout) -> Option<Self> {
        let bands = self.factors.chunks(layout.classes);
        let equalise = |band: &[f64]| {
            let min = band.iter().copied().fold(f64::INFINITY, f64::min);
            layout.evening_factors.iter().map(move |factor| min * factor)
        };
        let factors: Vec<f64> = bands.flat_map(equalise).collect();
        (!factors.is_empty()).then(|| Self::new(factors, self.power, self.switch_failure))
    }

    /// Returns the log-likelihood ratio of `path`, tilted to true. If scale-free, only relative failure times count.
    pub(super) fn log_likelihood_ratio(&self, path: &Path, layout: &TiltLayout) -> f64 {
        let (mut log_ratio, mut failures, mut hazard, mut tilted_hazard) = (0.0, 0.0, 0.0, 0.0);
        for (channel, exposure) in path.exposures.iter().enumerate() {
            log_ratio += path.failures[channel] * self.log_factors[channel];
            failures += path.failures[channel];
            hazard += exposure[0];
            tilted_hazard += exposure[self.power] * self.factors[channel];
        }
        let is_scale_free = layout.shape.is_some() && failures > 0.0;
        if self.power > 0 {
            let power = POWERS[self.power];
            log_ratio +=
                (failures - f64::from(is_scale_free)) * libm::log(power) + (power - 1.0) * path.log_hazards;
        }
        if self.switch_failure != layout.switch_failure {
            log_ratio += path.failed_switches * libm::log(self.switch_failure / layout.switch_failure)
                + path.good_switches * libm::log((1.0 - self.switch_failure) / (1.0 - layout.switch_failure));
        }
        log_ratio
            + if is_scale_free {
                failures * libm::log(hazard / tilted_hazard)
            } else {
                hazard - tilted_hazard
            }
    }

    /// Returns the weighted maximum-likelihood tilt for `paths` (the cross-entropy update). Each path's cumulative
    /// hazards are first multiplied by its entry in `scales`.
    pub(super) fn fit(layout: &TiltLayout, paths: &[Path], weights: &[f64], scales: &[f64]) -> Self {
        let weights = effective_counts(weights);
        let sum = |statistic: &dyn Fn(usize) -> f64| -> f64 {
            (0..paths.len())
                .filter(|&path| weights[path] > 0.0)
                .map(|path| weights[path] * statistic(path))
                .sum()
        };
        let acceleration =
            sum(&|path| paths[path].failure_count()) / sum(&|path| scales[path] * paths[path].hazard());
        if !(acceleration > 0.0 && acceleration.is_finite()) {
            return Self::identity(layout);
        }
        let switches = [sum(&|path| paths[path].failed_switches), sum(&|path| paths[path].good_switches)];
        let switch_failure = fit_switch_failure(layout.switch_failure, switches, acceleration);
        let mut best = (f64::NEG_INFINITY, Self::identity(layout));
        for (power, exponent) in POWERS.into_iter().enumerate().take(layout.powers) {
            let scales: Vec<f64> = scales.iter().map(|&scale| libm::pow(scale, exponent)).collect();
            let totals = |channel: usize| {
                let exposure = sum(&|path| scales[path] * paths[path].exposures[channel][power]);
                [sum(&|path| paths[path].failures[channel]), exposure]
            };
            let factors = fit_factors(layout, &(0..layout.channels()).map(totals).collect::<Vec<_>>());
            let tilt = Self::new(factors, power, switch_failure);
            let likelihood = sum(&|path| tilt.log_likelihood_ratio(&paths[path], layout));
            if likelihood > best.0 {
                best = (likelihood, tilt);
            }
        }
        best.1
    }
}

/// Truncates the largest weights, and rescales all of them to sum to the effective sample size.
fn effective_counts(weights: &[f64]) -> Vec<f64> {
    let mut positive: Vec<f64> = weights.iter().copied().filter(|&weight| weight > 0.0).collect();
    positive.sort_unstable_by(f64::total_cmp);
    let cap = positive.get(positive.len().saturating_sub(TRUNCATED_WEIGHTS)).copied().unwrap_or(1.0);
    let capped = weights.iter().map(|weight| (weight / cap).min(1.0));
    let scale = capped.clone().sum::<f64>() / capped.clone().map(|weight| weight * weight).sum::<f64>();
    capped.map(|weight| weight * scale).collect()
}

/// Returns each channel's hazard multiplier, estimated with shrinkage from its failures and exposure.
fn fit_factors(layout: &TiltLayout, channels: &[[f64; 2]]) -> Vec<f64> {
    let pooled = |subset: &[[f64; 2]]| {
        subset.iter().fold([0.0; 2], |sum, value| [sum[0] + value[0], sum[1] + value[1]])
    };
    let shrink = |[failures, exposure]: [f64; 2], prior: f64| {
        let shrunk = (failures + PRIOR_FAILURES) / (exposure + PRIOR_FAILURES / prior);
        let min = failures / exposure * libm::exp(-MAX_SHRINKAGE / failures.sqrt());
        if min > shrunk && min.is_finite() { min } else { shrunk }
    };
    let [failures, exposure] = pooled(channels);
    let overall = failures / exposure;
    // In a scale-free model only the factors' ratios matter. Normalising them keeps lifetimes from underflowing.
    let normaliser = if layout.shape.is_some() { overall } else { 1.0 };
    let mut factors = Vec::new();
    for band in channels.chunks(layout.classes) {
        let band_factor = shrink(pooled(band), overall);
        factors.extend(band.iter().map(|&channel| shrink(channel, band_factor) / normaliser));
    }
    factors
}

/// Fits the switch-failure probability. A failed switch also uses up a spare, so its prior odds scale by `acceleration`.
fn fit_switch_failure(probability: f64, [failed, succeeded]: [f64; 2], acceleration: f64) -> f64 {
    if probability == 0.0 || probability == 1.0 {
        return probability;
    }
    let prior_odds = acceleration * probability / (1.0 - probability);
    let prior = prior_odds / (1.0 + prior_odds);
    ((failed + PRIOR_FAILURES * prior) / (failed + succeeded + PRIOR_FAILURES)).min(0.99).max(probability)
}
