//! Early failures of sampled models: when importance sampling is needed, and how its results enter a report.

use super::curves::{CurvePoint, Curves};
use super::requirement::{Requirement, TAIL_CURVE_START, Verdict, tail_times};
use super::solver::{Method, Solver};
use crate::fields::{Notice, NoticeCode, format_integer, format_number, round_to_digits};
use crate::numeric::Progress;
use crate::sampling::tail::{TailRequest, TailTarget, TiltedSimulation, plan_tail};
use crate::sampling::{Estimate, Sample, SamplingOptions, SamplingPlan};

/// The tail curve's confidence band may be this multiple of `tailPrecision`. Over nine decades, that barely shows.
const CURVE_PRECISION_RATIO: f64 = 10.0;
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

/// Runs the pilot and returns the importance sampling plan. Without `trials`, it stops at the solver's tail precision.
pub(crate) fn tail_sampling_plan(
    key: u32,
    lives: &dyn TiltedSimulation,
    request: &TailRequest,
    (solver, trials): (&Solver, Option<u64>),
    seed: u64,
    progress: Progress,
) -> SamplingPlan {
    let options = SamplingOptions { precision: solver.tail_precision, trials, ..solver.sampling };
    SamplingPlan::for_tail(
        key,
        plan_tail(lives, request, seed, progress),
        lives.layout().cost,
        &options,
        seed,
    )
}

/// Estimates from an importance sample.
pub(crate) struct SampledTail<'a>(pub &'a Sample);

impl SampledTail<'_> {
    /// Returns the earliest time that is resolved, and the approximate median.
    fn earliest_and_median(&self) -> (f64, f64) {
        self.0.recipe.tail.as_ref().map_or((0.0, 1.0), |plan| (plan.earliest, plan.typical))
    }

    pub fn failure_probability(&self, time: f64) -> Estimate {
        let (tail, earliest) = (self.0.tail_estimator(), self.earliest_and_median().0);
        if time >= earliest {
            return tail.failure_probability(time);
        }
        let high = tail.failure_probability(earliest).high;
        Estimate { value: tail.failure_probability(time).value.min(high), low: 0.0, high }
    }

    pub fn quantile(&self, probability: f64) -> Estimate {
        let life = self.0.tail_estimator().quantile(probability, self.earliest_and_median().0);
        // Unless the model is scale-free, lifetimes are rounded up to their bin's end, so lower the bound by one bin.
        let binned_plan = self.0.recipe.tail.as_ref().filter(|plan| plan.shape.is_none());
        Estimate {
            low: life.low * binned_plan.map_or(1.0, |plan| libm::exp(-plan.proposal.bin_width)),
            ..life
        }
    }

    fn verdict(&self, requirement: Requirement, failed: Estimate) -> Verdict {
        let verdict = requirement.verdict(
            failed,
            1.0 - failed.value,
            self.quantile(requirement.max_failure_probability()),
            Method::MonteCarlo,
        );
        Verdict { trials: Some(self.0.trials()), ..verdict }
    }

    /// Adds to the `curves` of the ordinary sample `lives`, using at each time the sample with the narrower interval.
    pub fn refine_curves(&self, curves: &mut Curves, lives: &Sample, solver: &Solver) {
        let narrower = |time: f64, plain: Estimate| {
            let tilted = self.failure_probability(time);
            // Likelihood-ratio weights estimate a probability close to 1 poorly.
            if plain.value < 0.9 && tilted.high - tilted.low < plain.high - plain.low {
                tilted
            } else {
                plain
            }
        };
        let empirical_probability = empirical_failure_probability(lives, solver);
        for point in curves.reliability_at.iter_mut().filter(|point| point.time > 0.0) {
            let failed = narrower(point.time, empirical_probability(point.time));
            *point = CurvePoint { failed: Some(failed), ..CurvePoint::new(point.time, failed.complement()) };
        }
        curves.requirement = solver.requirement.map(|requirement| {
            self.verdict(requirement, narrower(requirement.time, empirical_probability(requirement.time)))
        });
        if !solver.tail_curve {
            return;
        }
        let (survival, interval) = (lives.survival(), lives.wilson_interval());
        let start =
            self.0.tail_estimator().time_at_probability(TAIL_CURVE_START, self.earliest_and_median().1);
        let mut running_max = 0.0f64;
        let point = |time: f64| {
            let failed = narrower(time, interval(survival.at(time)).complement());
            // Keep the curve monotonic where it switches between samples.
            running_max = running_max.max(failed.value);
            CurvePoint::new(
                time,
                Estimate { value: running_max, high: failed.high.max(running_max), ..failed },
            )
        };
        curves.tail =
            Some(tail_times(start, survival.time_at_survival(0.001)[1]).into_iter().map(point).collect());
    }

    pub fn notice(&self) -> Option<Notice> {
        let precision = self.0.recipe.precision.filter(|_| self.0.missed_precision())?;
        let message = format!(
            "Sampling of the early failures stopped after {} trials, with intervals up to {} times as wide as \
             solver.tailPrecision asks. They may also be too narrow.",
            format_integer(self.0.trials()),
            format_number(round_to_digits(self.0.error_ratio(precision), 2)),
        );
        Some(Notice::new(NoticeCode::PrecisionNotReached, message).at_path("solver.tailPrecision"))
    }
}
