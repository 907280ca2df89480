//! The pilot run: a multilevel cross-entropy method that fits a tilt to each of a sequence of ever earlier times.

use super::proposal::{MixtureComponent, Proposal};
use super::{FailurePaths, Path, TailEstimator, Tilt, TiltLayout, TiltedSimulation, WeightedLives};
use crate::numeric::Progress;
use crate::numeric::argsort;
use crate::numeric::poisson::at_least;
use crate::sampling::draws::Stream;
use serde::{Deserialize, Serialize};

/// Ratio of the failure probabilities of consecutive levels.
const LEVEL_RATIO: f64 = 30.0;
/// The pilot run stops at the first level with a failure probability below this.
const MIN_PROBABILITY: f64 = 1e-17;
const MAX_ITERATIONS: u64 = 80;
/// Target duration of one iteration, subject to its limits on trials.
const ITERATION_NANOSECONDS: f64 = 3e6;
/// Approximate time between progress reports within an iteration, which takes far longer for a very large chip.
const REPORT_NANOSECONDS: f64 = 1e8;
/// Minimum number of elite samples (trials that fail by the level's time) needed to fit a tilt.
const MIN_ELITE_SAMPLES: usize = 8;
/// Fraction of the trials that is divided equally among the levels, whatever the targets (a defensive mixture).
const DEFENSIVE_FRACTION: f64 = 0.25;
/// Maximum fraction of a level's trials that is given to short failure paths.
const FAILURE_PATH_FRACTION: f64 = 0.75;
/// Fraction of a level's other trials in which all classes fail equally often, to catch fatal faults in reliable units.
const EQUALISED_FRACTION: f64 = 0.4;
const MAX_FAILURE_PATHS: usize = 3000;
/// Number of bins over the levels' range of ln(time).
const BINS: f64 = 4096.0;
/// Maximum ratio of a probability's target precision to the precision requested for its time, however steep the curve.
const MAX_PRECISION_RATIO: f64 = 5.0;

/// The quantities that importance sampling is to estimate.
#[derive(Default)]
pub struct TailRequest {
    /// Times at which the probability of failure is required.
    pub times: Vec<TailTarget>,
    /// A lifetime quantile, as (probability of failure, relative precision of the time).
    pub life: Option<(f64, f64)>,
    /// The whole curve above a probability, as (lowest probability of failure, relative precision).
    pub curve: Option<(f64, f64)>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct TailTarget {
    pub time: f64,
    /// Target relative half-width of the probability of failure by `time`.
    pub precision: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TailPlan {
    pub proposal: Proposal,
    pub aims: Vec<TailTarget>,
    pub shape: Option<f64>,
    /// Before this time, the probability of failure is too small to resolve.
    pub earliest: f64,
    /// The approximate median lifetime.
    pub typical: f64,
}

struct Level {
    time: f64,
    probability: f64,
    tilt: Tilt,
}

struct Pilot<'a> {
    simulation: &'a dyn TiltedSimulation,
    layout: TiltLayout,
    failure_paths: FailurePaths,
}

struct Iteration {
    paths: Vec<Path>,
    weights: Vec<f64>,
    weighted: WeightedLives,
}

impl Iteration {
    fn tail_estimator(&self, layout: &TiltLayout) -> TailEstimator<'_> {
        TailEstimator { lives: &self.weighted, trials: self.paths.len() as f64, shape: layout.shape, z: 0.0 }
    }

    /// Fits the tilt for failure by `time`. Returns `None` if too few trials failed by then.
    fn fit(&self, layout: &TiltLayout, time: f64) -> Option<Tilt> {
        let (mut weights, mut scales) = (Vec::new(), Vec::new());
        for (path, weight) in self.paths.iter().zip(&self.weights) {
            let (failures, mut scale) = (path.failure_count() as u32, 1.0);
            let mut probability = f64::from(path.life <= time);
            if let Some(shape) = layout.shape.filter(|_| failures > 0) {
                let hazard_by_time = path.hazard() * libm::pow(time / path.life, shape);
                probability = at_least(failures, hazard_by_time);
                // The expected total hazard, given this failure sequence and failure by `time`, over the sampled one.
                scale = f64::from(failures) * at_least(failures + 1, hazard_by_time)
                    / probability
                    / path.hazard();
            }
            weights.push(weight * probability);
            scales.push(scale);
        }
        let elite_count = weights.iter().filter(|&&weight| weight > 0.0).count();
        (elite_count >= MIN_ELITE_SAMPLES).then(|| Tilt::fit(layout, &self.paths, &weights, &scales))
    }
}

impl Pilot<'_> {
    fn run_iteration(&self, proposal: &Proposal, mut random: Stream, progress: Progress) -> Iteration {
        let min_trials = if self.layout.shape.is_some() { 192.0 } else { 768.0 };
        let trials = (ITERATION_NANOSECONDS / self.layout.cost).clamp(min_trials, 4.0 * min_trials) as usize;
        let mut iteration =
            Iteration { paths: Vec::new(), weights: Vec::new(), weighted: WeightedLives::default() };
        let between_reports = (REPORT_NANOSECONDS / self.layout.cost).max(1.0) as usize;
        for trial in 1..=trials {
            if trial % between_reports == 0 {
                progress(trial as f64 / trials as f64);
            }
            let (path, weight) = proposal.draw(self.simulation, &self.layout, &mut random);
            iteration.weighted.add(&path, weight, &self.layout, 1e-6, &[]);
            iteration.paths.push(path);
            iteration.weights.push(weight);
        }
        iteration.weighted.merge(WeightedLives::default());
        iteration
    }

    /// Returns the mixture of the `levels` in these `proportions`, plus the short failure paths that matter at each.
    fn mixture(&self, levels: &[Level], proportions: &[f64], bin_width: f64) -> Proposal {
        let mut components = Vec::new();
        let mut path_weights = vec![0.0; self.failure_paths.paths.len()];
        for (level, proportion) in levels.iter().zip(proportions) {
            let probabilities =
                self.failure_paths.probabilities(libm::pow(level.time, self.layout.shape.unwrap_or(1.0)));
            // The path probabilities are rough, so a third of the level's probability earns the full allocation.
            let normaliser = probabilities.iter().sum::<f64>().max(level.probability / 3.0).max(1e-300);
            let mut remaining = 1.0;
            for (path_weight, probability) in path_weights.iter_mut().zip(probabilities) {
                *path_weight += proportion * FAILURE_PATH_FRACTION * probability / normaliser;
                remaining -= FAILURE_PATH_FRACTION * probability / normaliser;
            }
            if let Some(equalised) = level.tilt.equalised(&self.layout) {
                components
                    .push((proportion * remaining * EQUALISED_FRACTION, MixtureComponent::Tilted(equalised)));
                remaining *= 1.0 - EQUALISED_FRACTION;
            }
            components.push((proportion * remaining, MixtureComponent::Tilted(level.tilt.clone())));
        }
        let most_probable =
            argsort(path_weights.iter().map(|probability| -probability)).into_iter().take(MAX_FAILURE_PATHS);
        for path_index in most_probable.filter(|&path_index| path_weights[path_index] > 2e-6) {
            components.push((
                path_weights[path_index],
                MixtureComponent::Boosted(self.failure_paths.boosts(path_index)),
            ));
        }
        let total: f64 = components.iter().map(|component| component.0).sum();
        components.iter_mut().for_each(|component| component.0 /= total);
        Proposal { members: components, bin_width }
    }

    /// Returns the levels from the median downwards, and the target for the requested lifetime quantile.
    fn fit_levels(
        &self,
        requested: &TailRequest,
        seed: u64,
        progress: Progress,
    ) -> (Vec<Level>, Option<TailTarget>) {
        let layout = &self.layout;
        let earliest = requested.times.iter().map(|target| target.time).fold(f64::INFINITY, f64::min);
        let min_probability =
            requested.life.iter().chain(&requested.curve).map(|requested| requested.0).fold(1.0, f64::min);
        let mut levels = vec![Level { time: 0.0, probability: 0.5, tilt: Tilt::identity(layout) }];
        let (mut life_target, mut stronger_tilt) = (None, None);
        let (depth, mut done) =
            (|probability: f64| (libm::log(probability) / libm::log(MIN_PROBABILITY)).clamp(0.0, 1.0), 0.0);
        for number in 0..MAX_ITERATIONS {
            let last = levels.len() - 1;
            let sampled_level = Level {
                tilt: stronger_tilt.take().unwrap_or_else(|| levels[last].tilt.clone()),
                ..levels[last]
            };
            let proposal = self.mixture(std::slice::from_ref(&sampled_level), &[1.0], 0.0);
            let iteration = self.run_iteration(&proposal, Stream::new(!seed, number), &|fraction| {
                progress(done + fraction * (depth(sampled_level.probability) - done).max(0.0))
            });
            let (tail, level) = (iteration.tail_estimator(layout), &mut levels[last]);
            if number == 0 {
                level.time = tail.time_at_probability(0.5, iteration.paths[0].life);
            } else if let Some(tilt) = iteration.fit(layout, level.time).filter(|_| last > 0) {
                (level.probability, level.tilt) = (tail.probability_and_error(level.time).0, tilt);
            }
            let (time, probability) = (level.time, level.probability);
            done = depth(probability).max(depth(sampled_level.probability)).max(done);
            progress(done);
            if let Some((requested, precision)) =
                requested.life.filter(|life| life_target.is_none() && probability <= 3.0 * life.0)
            {
                let time = tail.time_at_probability(requested, time);
                let weibull_slope =
                    1.0 / libm::log(time / tail.time_at_probability(requested / std::f64::consts::E, time));
                life_target = Some(TailTarget {
                    time,
                    precision: precision * weibull_slope.clamp(0.1, MAX_PRECISION_RATIO),
                });
            }
            if probability < MIN_PROBABILITY || (time <= earliest && probability <= 3.0 * min_probability) {
                break;
            }
            // Many chips may fail at once when a heavier phase starts, so the next level must be strictly earlier.
            let next = tail.time_at_probability(probability / LEVEL_RATIO, time).min(time * (1.0 - 1e-9));
            match iteration.fit(layout, next) {
                Some(tilt) => {
                    levels.push(Level { time: next, probability: tail.probability_and_error(next).0, tilt })
                }
                None => {
                    stronger_tilt = Some(
                        sampled_level
                            .tilt
                            .scaled(1.0 + 1.5 / iteration.paths[0].failure_count().max(1.0).sqrt()),
                    )
                }
            }
        }
        (levels, life_target)
    }
}

/// Runs the pilot, and returns the importance-sampling plan for `lives`.
pub fn plan_tail(
    simulation: &dyn TiltedSimulation,
    requested: &TailRequest,
    seed: u64,
    progress: Progress,
) -> TailPlan {
    let pilot = Pilot { simulation, layout: simulation.layout(), failure_paths: simulation.failure_paths() };
    let (levels, life_target) = pilot.fit_levels(requested, seed, progress);
    let (median, earliest) = (levels[0].time, levels[levels.len() - 1].time);
    let mut targets = requested.times.clone();
    // For a time before the last level, that level's probability serves as an upper bound.
    for target in targets.iter_mut().filter(|target| target.time < earliest) {
        *target = TailTarget { time: earliest, precision: MAX_PRECISION_RATIO * target.precision };
    }
    targets.extend(life_target);
    if let Some((start, precision)) = requested.curve {
        let on_curve = levels.iter().filter(|level| level.probability > start / LEVEL_RATIO);
        targets.extend(on_curve.map(|level| TailTarget { time: level.time, precision }));
    }
    // A target needs trials in proportion to 1/precision², and is served by the levels on both sides of it.
    let mut demands = vec![0.0f64; levels.len()];
    for TailTarget { time, precision } in &targets {
        let below = levels.partition_point(|level| level.time > *time).min(levels.len() - 1);
        demands[below.saturating_sub(1)..=below]
            .iter_mut()
            .for_each(|demand| *demand = demand.max(1.0 / (precision * precision)));
    }
    let (total_demand, defensive_weight) =
        (demands.iter().sum::<f64>().max(1.0), DEFENSIVE_FRACTION / levels.len() as f64);
    let proportions: Vec<f64> = demands
        .iter()
        .map(|demand| defensive_weight + (1.0 - DEFENSIVE_FRACTION) * demand / total_demand)
        .collect();
    let bin_width = (libm::log(median / earliest) / BINS).max(1e-5);
    let proposal = pilot.mixture(&levels, &proportions, bin_width);
    TailPlan { proposal, aims: targets, shape: pilot.layout.shape, earliest, typical: median }
}
