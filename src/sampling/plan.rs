//! The sampling plan: how a simulation is divided into groups and batches, and when it stops.

use super::batch::Simulation;
use super::draws::Sampler;
use super::sobol;
use super::tail::TailPlan;
use crate::numeric::special::z_critical;
use serde::{Deserialize, Serialize};

/// Approximate minimum run time, whatever the precision, subject to the ranges of trials below.
const MIN_RUN_NANOSECONDS: f64 = 25e6;
/// Range of the minimum trials for a survival curve: the first barely gives a curve, and the second a smooth one.
const MIN_CURVE_TRIALS: [f64; 2] = [200.0, 10_000.0];
/// Range of the minimum trials for a mean. Fewer give a poor estimate of the variance.
const MIN_MEAN_TRIALS: [f64; 2] = [100.0, 1000.0];
/// Range of the minimum trials for importance sampling, whose skewed weights make the variance harder to estimate.
const MIN_TAIL_TRIALS: [f64; 2] = [1000.0, 4000.0];
/// Minimum trials for each stratum, on average. The least likely stratum gets a tenth of the average.
const MIN_TRIALS_PER_STRATUM: u64 = 20;
/// For a coarse precision, those minimums shrink to this fraction.
const COARSE_TAIL_FRACTION: f64 = 0.2;
/// Time budget for one horizon at the default precision. It grows as 1/precision², and shrinks as 1/precision.
const TAIL_NANOSECONDS: f64 = 2e10;
const DEFAULT_TAIL_PRECISION: f64 = 0.02;
const TAIL_GROUP_SIZE: u32 = 8;
/// Minimum number of Sobol scrambles. With fewer, stopping when they happen to agree makes the interval too narrow.
const MIN_GROUPS: u64 = 32;
/// Minimum size of a Sobol group. Smaller point sets gain too little over independent sampling.
const MIN_SOBOL_GROUP_SIZE: u32 = 32;
/// Group size × precision: a precision of 0.1% justifies groups of 70 points.
const GROUP_TIMES_PRECISION: f64 = 0.07;
const GROUP_NANOSECONDS: f64 = 2e6;
/// Target duration of a batch, and so the longest time for which a worker cannot be interrupted.
const BATCH_NANOSECONDS: f64 = 8e6;
/// Target duration of the first batch, which delays the first estimate.
const FIRST_BATCH_NANOSECONDS: f64 = 1.5e6;
/// Time budget for narrowing the survival curve's confidence band when the mean is known exactly.
const CURVE_NANOSECONDS: f64 = 1e9;

/// The scenario's settings for all of its simulations.
#[derive(Clone, Copy, Debug)]
pub struct SamplingOptions {
    /// Target half-width of the mean's confidence interval, relative to the mean.
    pub precision: f64,
    /// Confidence level of every interval, as a fraction.
    pub confidence: f64,
    /// Upper limit on the number of trials.
    pub max_trials: u64,
    /// A fixed number of trials, which replaces the precision target.
    pub trials: Option<u64>,
    /// Whether to use plain Monte Carlo: independent trials, without variance reduction.
    pub plain: bool,
}

/// What a simulation is run to estimate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    /// The mean to the requested precision, with enough trials for a smooth survival curve.
    MeanAndCurve,
    /// The mean alone.
    Mean,
    /// The survival curve alone, because the mean is known exactly.
    Curve,
}

/// How one simulation is divided into groups and batches, and when it stops.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SamplingPlan {
    pub(super) key: u32,
    /// The random seed of the whole run.
    pub seed: u64,
    /// The source of the draws.
    pub sampler: Sampler,
    /// Confidence level of every interval, as a fraction.
    pub confidence: f64,
    /// Relative half-width at which to stop. If `None`, the run continues to `max_trials`.
    pub precision: Option<f64>,
    pub(super) group_size: u32,
    pub(super) max_batch_groups: u64,
    pub(super) min_trials: u64,
    pub(super) max_trials: u64,
    pub(super) cost: f64,
    /// Whether the mean is the plain sample mean of the lifetimes, without variance reduction.
    pub(super) is_plain: bool,
    pub(super) has_sudden_deaths: bool,
    pub(super) design: Option<Design>,
    /// The importance-sampling plan, if any. `precision` then only says whether to stop at that plan's targets.
    pub(crate) tail: Option<TailPlan>,
}

/// A candidate design in a search, in its model's own encoding. No histogram of its lifetimes is kept.
pub type Design = Vec<u32>;

/// A follow-up stage of simulations, which depends on the results of earlier stages.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Stage {
    /// Their keys continue from the earlier stages'. Empty if the model did this stage's work without sampling.
    pub(crate) plans: Vec<SamplingPlan>,
    /// The fraction of all follow-up work that is complete at the start and at the end of this stage.
    pub(crate) span: [f64; 2],
}

impl SamplingPlan {
    /// Creates the plan for the simulation that its model identifies by `key`.
    pub fn new(
        key: u32,
        simulation: &dyn Simulation,
        goal: Goal,
        options: &SamplingOptions,
        seed: u64,
    ) -> Self {
        let cost = simulation.cost();
        let (precision, max_trials) = match (options.trials, goal) {
            (Some(trials), _) => (None, trials),
            (None, Goal::Curve) => (None, curve_trials(options, cost)),
            (None, _) => (Some(options.precision), options.max_trials),
        };
        let min_trials =
            minimum_trials(if goal == Goal::Mean { MIN_MEAN_TRIALS } else { MIN_CURVE_TRIALS }, cost);
        // Larger Sobol groups converge faster, but the run cannot stop before it has `MIN_GROUPS` of them.
        let max_group_size = precision.map_or(f64::INFINITY, |precision| {
            ((min_trials / MIN_GROUPS) as f64).max(GROUP_TIMES_PRECISION / precision)
        });
        let max_group_size = max_group_size.min(if goal == Goal::Mean { 512.0 } else { 2048.0 });
        let target_group_size =
            (GROUP_NANOSECONDS / cost).min((max_trials / MIN_GROUPS) as f64).clamp(1.0, max_group_size);
        let group_size = 1 << (target_group_size as u32).ilog2();
        let sobol = !options.plain
            && simulation.suits_sobol()
            && simulation.dimensions() <= sobol::MAX_DIMENSIONS
            && group_size >= MIN_SOBOL_GROUP_SIZE;
        Self {
            key,
            seed,
            sampler: if sobol { Sampler::Sobol } else { Sampler::Plain },
            confidence: options.confidence,
            precision,
            group_size,
            max_batch_groups: ((BATCH_NANOSECONDS / (cost * f64::from(group_size))) as u64).max(2),
            min_trials: min_trials.max(if sobol { MIN_GROUPS * u64::from(group_size) } else { 0 }),
            max_trials,
            cost,
            is_plain: options.plain,
            has_sudden_deaths: simulation.has_sudden_deaths(),
            design: None,
            tail: None,
        }
    }

    /// Creates the plans for importance sampling, keyed from `first_key`.
    pub(crate) fn for_tail(
        first_key: u32,
        plans: Vec<TailPlan>,
        options: &SamplingOptions,
        seed: u64,
    ) -> Vec<Self> {
        let precise =
            plans.iter().filter(|plan| plan.precision().is_some_and(|own| own <= options.precision));
        // A requirement needs two horizons. Any more share their budgets.
        let budget = TAIL_NANOSECONDS / (precise.count() as f64 / 2.0).max(1.0);
        // Their results are combined as independent, so each has its own seed.
        let plan = |(index, plan)| {
            Self::for_horizon(
                first_key + index,
                budget,
                plan,
                options,
                seed.wrapping_add(u64::from(index) << 32),
            )
        };
        (0..).zip(plans).map(plan).collect()
    }

    fn for_horizon(key: u32, budget: f64, plan: TailPlan, options: &SamplingOptions, seed: u64) -> Self {
        let (cost, precision) = (plan.cost(), plan.precision());
        let fineness = precision.map_or(0.0, |precision| DEFAULT_TAIL_PRECISION / precision);
        let nanoseconds = budget * fineness * fineness.max(1.0);
        let min_trials =
            minimum_trials(MIN_TAIL_TRIALS, cost).max(MIN_TRIALS_PER_STRATUM * plan.stratum_count() as u64);
        let min_trials = (fineness.clamp(COARSE_TAIL_FRACTION, 1.0) * min_trials as f64) as u64;
        let budget_trials = options.max_trials.min((nanoseconds / cost) as u64).max(min_trials);
        Self {
            key,
            seed,
            sampler: Sampler::Plain,
            confidence: options.confidence,
            precision: precision.filter(|_| options.trials.is_none()),
            group_size: TAIL_GROUP_SIZE,
            max_batch_groups: ((BATCH_NANOSECONDS / (cost * f64::from(TAIL_GROUP_SIZE))) as u64).max(1),
            min_trials,
            max_trials: options.trials.unwrap_or(budget_trials),
            cost,
            is_plain: true,
            has_sudden_deaths: false,
            design: None,
            tail: Some(plan),
        }
    }

    pub(crate) fn with_design(self, design: Design) -> Self {
        Self { design: Some(design), ..self }
    }

    pub(crate) fn key(&self) -> u32 {
        self.key
    }

    /// Returns the size of the next batch, after `issued` trials. Batches grow during the run, so that a short run
    /// overshoots little and a long one sends few messages.
    pub(super) fn batch_trials(&self, issued: u64) -> u64 {
        let group = u64::from(self.group_size);
        let first_groups = ((FIRST_BATCH_NANOSECONDS / (self.cost * group as f64)) as u64).max(2);
        let max_groups = if issued == 0 { first_groups } else { self.max_batch_groups };
        let groups_to_minimum = self.min_trials.saturating_sub(issued).div_ceil(group);
        let target_groups = match self.precision {
            Some(_) if groups_to_minimum > 0 => groups_to_minimum,
            Some(_) => (issued / group / 8).max(8),
            None => (issued / group).max(16),
        };
        (target_groups.min(max_groups) * group).min(self.max_trials - issued)
    }
}

/// Returns the trials needed for a confidence band whose largest half-width is five times the precision.
fn curve_trials(options: &SamplingOptions, cost: f64) -> u64 {
    let sqrt_trials = 0.5 * z_critical(options.confidence) / (5.0 * options.precision);
    ((sqrt_trials * sqrt_trials).min(CURVE_NANOSECONDS / cost) as u64)
        .max(minimum_trials(MIN_CURVE_TRIALS, cost))
        .min(options.max_trials)
}

/// Returns the minimum number of trials. It uses the estimated cost, not a clock, to be the same on every machine.
fn minimum_trials([min, max]: [f64; 2], cost: f64) -> u64 {
    (MIN_RUN_NANOSECONDS / cost).clamp(min, max) as u64
}
