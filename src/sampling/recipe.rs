//! How one simulation is cut into groups and batches, and when it has run enough.

use super::batch::Simulation;
use super::draws::Sampler;
use super::sobol;
use super::tail::TailPlan;
use crate::numeric::special::normal_factor;
use serde::{Deserialize, Serialize};

/// Whatever its precision, a run goes on for about this long, within the limits of trials below.
const FLOOR_NANOSECONDS: f64 = 25e6;
/// Fewer trials than the second give a ragged curve, and fewer than the first hardly a curve at all.
const CURVE_TRIALS: [f64; 2] = [200.0, 10_000.0];
/// Fewer give a poor estimate of the variance.
const MEAN_TRIALS: [f64; 2] = [100.0, 1000.0];
/// Weights are skewed, so their variance takes more trials to show.
const TAIL_TRIALS: [f64; 2] = [1000.0, 4000.0];
/// The most that is spent on a tail at the default precision. A finer one may take as much longer as it needs to.
const TAIL_NANOSECONDS: f64 = 2e10;
const DEFAULT_TAIL_PRECISION: f64 = 0.02;
const TAIL_GROUP: u32 = 8;
/// With fewer scrambles, stopping on a chance run of close ones makes the interval too narrow.
const LEAST_GROUPS: u64 = 32;
/// Smaller sets of Sobol points gain too little over independent ones.
const LEAST_SOBOL_GROUP: u32 = 32;
/// A precision of 0.1% is worth sets of so many thousand points.
const GROUP_TIMES_PRECISION: f64 = 0.07;
const GROUP_NANOSECONDS: f64 = 2e6;
/// A batch is the longest that a worker cannot be stopped for.
const BATCH_NANOSECONDS: f64 = 8e6;
/// The first estimate waits for this one.
const FIRST_BATCH_NANOSECONDS: f64 = 1.5e6;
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
    /// Whether the mean is that of the lives themselves, with nothing done to steady it.
    pub(super) is_plain: bool,
    pub(super) has_sudden_deaths: bool,
    pub(super) design: Option<Design>,
    /// If the lives are tilted. `precision` then only says whether to stop at the plan's aims.
    pub(crate) tail: Option<TailPlan>,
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
        let least_trials = floor(if goal == Goal::Mean { MEAN_TRIALS } else { CURVE_TRIALS }, cost);
        // Larger sets of Sobol points gain more, but the run cannot stop before it has had its least number of them.
        let largest_group = precision.map_or(f64::INFINITY, |precision| {
            ((least_trials / LEAST_GROUPS) as f64).max(GROUP_TIMES_PRECISION / precision)
        });
        let largest_group = largest_group.min(if goal == Goal::Mean { 512.0 } else { 2048.0 });
        let fitting =
            (GROUP_NANOSECONDS / cost).min((most_trials / LEAST_GROUPS) as f64).clamp(1.0, largest_group);
        let group_size = 1 << (fitting as u32).ilog2();
        let sobol = !options.plain
            && simulation.suits_sobol()
            && simulation.dimensions() <= sobol::MAX_DIMENSIONS
            && group_size >= LEAST_SOBOL_GROUP;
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
            is_plain: options.plain,
            has_sudden_deaths: simulation.has_sudden_deaths(),
            design: None,
            tail: None,
        }
    }

    /// For tilted lives that each take about `cost` nanoseconds.
    pub(crate) fn for_tail(
        key: u32,
        plan: TailPlan,
        cost: f64,
        options: &SamplingOptions,
        seed: u64,
    ) -> Self {
        let least_trials = floor(TAIL_TRIALS, cost);
        let finer = (DEFAULT_TAIL_PRECISION / options.precision).max(1.0);
        let affordable = (TAIL_NANOSECONDS * finer * finer / cost) as u64;
        Self {
            key,
            seed,
            sampler: Sampler::Plain,
            confidence: options.confidence,
            precision: options.trials.is_none().then_some(options.precision),
            group_size: TAIL_GROUP,
            most_batch_groups: ((BATCH_NANOSECONDS / (cost * f64::from(TAIL_GROUP))) as u64).max(1),
            least_trials,
            most_trials: options.trials.unwrap_or(options.max_trials.min(affordable).max(least_trials)),
            cost,
            is_plain: true,
            has_sudden_deaths: false,
            design: None,
            tail: Some(plan),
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
        let first_groups = ((FIRST_BATCH_NANOSECONDS / (self.cost * group as f64)) as u64).max(2);
        let most_groups = if issued == 0 { first_groups } else { self.most_batch_groups };
        let to_floor = self.least_trials.saturating_sub(issued).div_ceil(group);
        let wanted = match self.precision {
            Some(_) if to_floor > 0 => to_floor,
            Some(_) => (issued / group / 8).max(8),
            None => (issued / group).max(16),
        };
        (wanted.min(most_groups) * group).min(self.most_trials - issued)
    }
}

/// Enough trials for a band of five times the precision, at the curve's widest point.
fn curve_trials(options: &SamplingOptions, cost: f64) -> u64 {
    let root = 0.5 * normal_factor(options.confidence) / (5.0 * options.precision);
    ((root * root).min(CURVE_NANOSECONDS / cost) as u64)
        .max(floor(CURVE_TRIALS, cost))
        .min(options.max_trials)
}

/// It follows the cost as counted, and not as timed, so that it is the same on every machine.
fn floor([least, most]: [f64; 2], cost: f64) -> u64 {
    (FLOOR_NANOSECONDS / cost).clamp(least, most) as u64
}
