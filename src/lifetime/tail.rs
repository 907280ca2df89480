//! Early failures of sampled models: when importance sampling is needed, and how its results enter a report.

use super::curves::{CurvePoint, Curves};
use super::requirement::{Requirement, TAIL_CURVE_START, Verdict, tail_times};
use super::solver::{Method, Solver};
use crate::fields::{Notice, NoticeCode, format_integer, format_number, round_to_digits};
use crate::numeric::roots::find_threshold;
use crate::sampling::tail::{TailEstimator, TailPlan, TailRequest, TailTarget};
use crate::sampling::{Estimate, Sample, SamplingOptions, SamplingPlan};

/// The tail curve's confidence band may be this multiple of `tailPrecision`. Over nine decades, that barely shows.
const CURVE_PRECISION_RATIO: f64 = 10.0;
/// A run builds on an earlier run whose probability of failure is within this factor of that at its first target.
const MAX_GAP_RATIO: f64 = 30.0;
/// Maximum number of `times` in the stopping rule. A longer list is subsampled, and the others lie in between.
const MAX_TARGETS: usize = 32;

/// Returns the probability of failure estimated from the ordinary sample `lives`, at any of the `sorted_times`.
fn empirical_failure_probability(lives: &Sample, solver: &Solver) -> impl Fn(f64) -> Estimate {
    let (interval, empirical_survival) = (lives.wilson_interval(), lives.empirical_survival());
    move |time| {
        interval(empirical_survival[solver.sorted_times.partition_point(|&other| other < time)]).complement()
    }
}

/// Returns the requested results that need importance sampling beyond the ordinary sample `lives`, if any.
pub(crate) fn tail_request(lives: &Sample, solver: &Solver) -> Option<TailRequest> {
    let (precision, failed) = (solver.tail_precision, empirical_failure_probability(lives, solver));
    let is_imprecise = |&time: &f64| time > 0.0 && !(failed(time).relative_error() <= precision);
    // With a fixed number of trials, `times` alone does not trigger importance sampling.
    let imprecise: Vec<f64> = solver
        .sorted_times
        .iter()
        .copied()
        .filter(|_| solver.sampling.trials.is_none())
        .filter(is_imprecise)
        .collect();
    let subset = imprecise.iter().copied().step_by(imprecise.len().div_ceil(MAX_TARGETS).max(1));
    let times = subset.chain(solver.requirement.map(|requirement| requirement.time));
    let request = TailRequest {
        times: times.map(|time| TailTarget { time, precision }).collect(),
        life: solver.requirement.map(|requirement| (requirement.max_failure_probability(), precision)),
        curve: solver.tail_curve.then_some((TAIL_CURVE_START, (CURVE_PRECISION_RATIO * precision).min(0.5))),
    };
    (!request.times.is_empty() || request.curve.is_some()).then_some(request)
}

/// Returns the sampling plans for the horizons. Without `trials`, they stop at their own precisions.
pub(crate) fn tail_sampling_plans(
    first_key: u32,
    plans: Vec<TailPlan>,
    (solver, trials): (&Solver, Option<u64>),
    seed: u64,
) -> Vec<SamplingPlan> {
    let options = SamplingOptions { precision: solver.tail_precision, trials, ..solver.sampling };
    SamplingPlan::for_tail(first_key, plans, &options, seed)
}

/// The importance sample for one horizon.
struct Run<'a> {
    sample: &'a Sample,
    plan: &'a TailPlan,
    estimator: TailEstimator<'a>,
    is_trusted: bool,
}

impl Run<'_> {
    /// Whether the estimate at `time` should start from an `earlier` run's: it is before this run's targets, and the
    /// two runs are close enough for this one to have sampled the gap.
    fn builds_on(&self, earlier: &Self, time: f64) -> bool {
        let first_target =
            self.plan.targets.iter().map(|target| target.time).fold(self.plan.horizon(), f64::min);
        let probability = |run: &Self, time: f64| run.estimator.failure_probability(time).value;
        self.is_trusted
            && earlier.is_trusted
            && time < first_target
            && probability(self, first_target) < MAX_GAP_RATIO * probability(earlier, time)
    }

    fn trusted_estimate(&self, time: f64) -> Option<Estimate> {
        (self.is_trusted && self.estimator.is_variance_stable(time))
            .then(|| self.estimator.failure_probability(time))
    }
}

/// Estimates from the importance samples of one chip.
pub(crate) struct SampledTail<'a> {
    /// Earliest horizon first.
    runs: Vec<Run<'a>>,
}

impl<'a> SampledTail<'a> {
    pub fn new(samples: impl IntoIterator<Item = &'a Sample>) -> Self {
        let run = |sample: &'a Sample| {
            let (plan, estimator) = sample.tail()?;
            let is_trusted = sample.has_minimum_trials() && plan.is_trusted(&estimator);
            Some(Run { sample, plan, estimator, is_trusted })
        };
        let mut runs: Vec<Run> = samples.into_iter().filter_map(run).collect();
        runs.sort_by(|a, b| a.plan.horizon().total_cmp(&b.plan.horizon()));
        // A rare path that one run barely met may have escaped another altogether, unless that reached its precision.
        if runs.iter().any(|run| run.sample.missed_precision() && !run.is_trusted) {
            runs.iter_mut().for_each(|run| run.is_trusted &= !run.sample.missed_precision());
        }
        Self { runs }
    }

    /// Returns the estimate from the run that has `time` as a target, or else from the earliest that covers it. If its
    /// diagnostics fail, the interval rests only on Markov's inequality and on the bounds at later times.
    pub fn failure_probability(&self, time: f64) -> Estimate {
        let (earlier, covering) =
            self.runs.split_at(self.runs.partition_point(|run| run.plan.horizon() < time));
        let has_target = |run: &&Run| run.plan.targets.iter().any(|target| target.time == time);
        let Some(run) = covering.iter().find(has_target).or(covering.first()) else {
            return Estimate { value: 0.0, low: 0.0, high: 1.0 };
        };
        if let Some(earlier) = earlier.last().filter(|earlier| run.builds_on(earlier, time)) {
            return run.estimator.failure_probability_after(&earlier.estimator, time);
        }
        run.trusted_estimate(time).unwrap_or_else(|| {
            let bounds = covering.iter().filter_map(|run| run.trusted_estimate(run.plan.horizon()));
            let high = bounds.map(|bound| bound.high).fold(1.0, f64::min);
            let value = run.estimator.failure_probability(time).value.min(high);
            let markov_factor =
                run.plan.precision().map_or(0.0, |_| (1.0 - run.sample.recipe.confidence) / 2.0);
            Estimate { value, low: markov_factor * value, high }
        })
    }

    /// Returns the requested quantile, which has this `probability`, once its run has started. If its diagnostics
    /// fail, the interval rests only on the trusted runs and on Markov's inequality for the mean life, `mttf`.
    pub fn quantile(&self, probability: f64, mttf: Estimate) -> Option<Estimate> {
        let run =
            self.runs.iter().filter(|run| run.plan.life.is_some()).max_by_key(|run| run.sample.trials())?;
        let life = run.estimator.quantile(probability);
        if run.is_trusted && life.high.is_finite() {
            return Some(life);
        }
        let (mut low, mut high) = (0.0f64, mttf.high / (1.0 - probability));
        for run in &self.runs {
            match run.trusted_estimate(run.plan.horizon()) {
                Some(failed) if failed.high < probability => low = low.max(run.plan.horizon()),
                Some(failed) if failed.low > probability => high = high.min(run.plan.horizon()),
                _ => {}
            }
        }
        Some(Estimate { value: life.value, low: low.min(life.value), high: high.max(life.value) })
    }

    fn verdict(&self, requirement: Requirement, failed: Estimate, mttf: Estimate) -> Option<Verdict> {
        let life = self.quantile(requirement.max_failure_probability(), mttf)?;
        let verdict = requirement.verdict(failed, 1.0 - failed.value, life, Method::MonteCarlo);
        Some(Verdict { trials: Some(self.runs.iter().map(|run| run.sample.trials()).sum()), ..verdict })
    }

    /// Adds to the `curves` of the ordinary sample `lives`, using at each time the sample with the narrower interval.
    pub fn refine_curves(&self, curves: &mut Curves, lives: &Sample, solver: &Solver) {
        let narrower = |time: f64, plain: Estimate| match self.failure_probability(time) {
            // Likelihood-ratio weights estimate a probability close to 1 poorly.
            tail if plain.value < 0.9 && tail.high - tail.low < plain.high - plain.low => tail,
            tail if plain.value == 0.0 && tail.value < plain.high => Estimate { high: plain.high, ..tail },
            _ => plain,
        };
        let empirical_probability = empirical_failure_probability(lives, solver);
        for point in curves.reliability_at.iter_mut().filter(|point| point.time > 0.0) {
            let failed = narrower(point.time, empirical_probability(point.time));
            *point = CurvePoint { failed: Some(failed), ..CurvePoint::new(point.time, failed.complement()) };
        }
        curves.requirement = solver.requirement.and_then(|requirement| {
            let failed = narrower(requirement.time, empirical_probability(requirement.time));
            self.verdict(requirement, failed, lives.mean())
        });
        let reaches_start = |time: f64| self.failure_probability(time).value >= TAIL_CURVE_START;
        let mut horizons = self.runs.iter().map(|run| run.plan.horizon().min(lives.mean().value));
        let Some(after_start) = horizons.find(|&time| solver.tail_curve && reaches_start(time)) else {
            return;
        };
        let (survival, interval) = (lives.survival(), lives.wilson_interval());
        let mut running_max = 0.0f64;
        let point = |time: f64| {
            let failed = narrower(time, interval(survival.at(time)).complement());
            // The estimate is a step function, and the curve starts part of the way up one of its steps.
            let is_start = running_max == 0.0 && (failed.low..failed.value).contains(&TAIL_CURVE_START);
            // Keep the curve monotonic where it switches between samples.
            running_max = running_max.max(if is_start { TAIL_CURVE_START } else { failed.value });
            CurvePoint::new(
                time,
                Estimate { value: running_max, high: failed.high.max(running_max), ..failed },
            )
        };
        // The margin keeps the first failures inside the curve despite rounding.
        let start = find_threshold(&reaches_start, after_start) * (1.0 + 1e-12);
        curves.tail =
            Some(tail_times(start, survival.time_at_survival(0.001)[1]).into_iter().map(point).collect());
    }

    /// Returns a notice if a run reached its limit on trials without a trusted or a precise interval.
    pub fn notice(&self) -> Option<Notice> {
        let missed = || self.runs.iter().filter(|run| run.sample.missed_precision());
        if let Some(run) = missed().find(|run| !run.is_trusted) {
            let message = format!(
                "After {} trials of the early failures, a few trials still dominate the estimate, so a rare sequence \
                 of failures may be under-represented. The affected intervals are widened to conservative bounds.",
                format_integer(run.sample.trials()),
            );
            return Some(Notice::new(NoticeCode::UnreliableTail, message));
        }
        let error_ratio = |run: &Run| run.plan.error_ratio(&run.estimator);
        let run = missed().max_by(|a, b| error_ratio(a).total_cmp(&error_ratio(b)))?;
        let message = format!(
            "Sampling of the early failures stopped after {} trials, with intervals up to {} times as wide as \
             solver.tailPrecision asks.",
            format_integer(run.sample.trials()),
            format_number(round_to_digits(error_ratio(run), 2)),
        );
        Some(Notice::new(NoticeCode::PrecisionNotReached, message).at_path("solver.tailPrecision"))
    }
}
