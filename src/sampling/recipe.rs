//! How one simulation is cut into groups and batches, and when it has run enough.

use super::batch::Simulation;
use super::draws::Sampler;
use super::sobol;
use crate::numeric::special::normal_factor;
use serde::{Deserialize, Serialize};

/// Fewer trials than this give a ragged curve, whatever the precision of the mean.
const CURVE_TRIALS: u64 = 10_000;
/// Fewer than this give a poor estimate of the variance.
const MEAN_TRIALS: u64 = 1_000;
/// With fewer scrambles, stopping on a chance run of close ones makes the interval too narrow.
const LEAST_GROUPS: u64 = 32;
/// Smaller sets of Sobol points gain too little over independent ones.
const LEAST_SOBOL_GROUP: u32 = 32;
const GROUP_NANOSECONDS: f64 = 2e6;
/// A batch is the longest that a worker cannot be stopped for.
const BATCH_NANOSECONDS: f64 = 8e6;
/// The most that is spent on narrowing the curve's band when the mean is known exactly.
const CURVE_NANOSECONDS: f64 = 1e9;

/// What the scenario asks of every simulation.
#[derive(Clone, Copy, Debug)]
pub struct SamplingOptions {
    /// The half-width of the mean's interval at which to stop, over the mean.
    pub precision: f64,
    /// Of every interval, as a fraction.
    pub confidence: f64,
    /// Sampling stops here in any case.
    pub max_trials: u64,
    /// Exactly this many, in place of stopping at a precision.
    pub trials: Option<u64>,
    /// Whether trials must be independent.
    pub plain: bool,
}

/// What a simulation is run for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    /// The mean to the precision asked for, and enough lives for a smooth curve.
    MeanAndCurve,
    /// The mean alone.
    Mean,
    /// The mean is known exactly.
    Curve,
}

/// How one simulation is cut into groups and batches, and when it stops.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Recipe {
    pub(super) key: u32,
    /// Of the whole run.
    pub seed: u64,
    /// Where the draws come from.
    pub sampler: Sampler,
    /// Of every interval, as a fraction.
    pub confidence: f64,
    /// The relative half-width to stop at. Without one, the run goes on to `most_trials`.
    pub precision: Option<f64>,
    pub(super) group_size: u32,
    pub(super) most_batch_groups: u64,
    pub(super) least_trials: u64,
    pub(super) most_trials: u64,
    pub(super) cost: f64,
    pub(super) design: Option<Design>,
}

/// One of the many chips that a search tries, in its model's own terms. Only means are kept of its lives.
pub type Design = Vec<u32>;

/// Work that could be named only once the work before it was done.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Stage {
    /// Their keys follow those so far. There are none if the model has done this stage's work by itself.
    pub(crate) recipes: Vec<Recipe>,
    /// The shares of all the later work that are done when it starts, and when it ends.
    pub(crate) span: [f64; 2],
}

impl Recipe {
    /// For the simulation that its model calls `key`.
    pub fn new(
        key: u32,
        simulation: &dyn Simulation,
        goal: Goal,
        options: &SamplingOptions,
        seed: u64,
    ) -> Self {
        let cost = simulation.cost();
        let (precision, most_trials) = match (options.trials, goal) {
            (Some(trials), _) => (None, trials),
            (None, Goal::Curve) => (None, curve_trials(options, cost)),
            (None, _) => (Some(options.precision), options.max_trials),
        };
        let largest_group = if goal == Goal::Mean { 256.0 } else { 2048.0 };
        let fitting =
            (GROUP_NANOSECONDS / cost).min((most_trials / LEAST_GROUPS) as f64).clamp(1.0, largest_group);
        let group_size = 1 << (fitting as u32).ilog2();
        let sobol = !options.plain
            && simulation.suits_sobol()
            && simulation.dimensions() <= sobol::MAX_DIMENSIONS
            && group_size >= LEAST_SOBOL_GROUP;
        let least_trials = if goal == Goal::Mean { MEAN_TRIALS } else { CURVE_TRIALS };
        Self {
            key,
            seed,
            sampler: if sobol { Sampler::Sobol } else { Sampler::Plain },
            confidence: options.confidence,
            precision,
            group_size,
            most_batch_groups: ((BATCH_NANOSECONDS / (cost * f64::from(group_size))) as u64).max(2),
            least_trials: least_trials.max(if sobol { LEAST_GROUPS * u64::from(group_size) } else { 0 }),
            most_trials,
            cost,
            design: None,
        }
    }

    pub(crate) fn of_design(self, design: Design) -> Self {
        Self { design: Some(design), ..self }
    }

    pub(crate) fn key(&self) -> u32 {
        self.key
    }

    /// The trials in the batch that follows `issued` trials. Batches grow with the run, so that a short run
    /// overshoots little and a long one sends few messages.
    pub(super) fn batch_trials(&self, issued: u64) -> u64 {
        let group = u64::from(self.group_size);
        let wanted =
            if self.precision.is_some() { (issued / group / 8).max(8) } else { (issued / group).max(16) };
        (wanted.min(self.most_batch_groups) * group).min(self.most_trials - issued)
    }
}

/// Enough trials for a band of five times the precision, at the curve's widest point.
fn curve_trials(options: &SamplingOptions, cost: f64) -> u64 {
    let root = 0.5 * normal_factor(options.confidence) / (5.0 * options.precision);
    ((root * root).min(CURVE_NANOSECONDS / cost) as u64).max(CURVE_TRIALS).min(options.max_trials)
}
