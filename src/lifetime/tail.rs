//! Early failures of sampled models: when importance sampling is needed, and how its results enter a report.

use super::curves::{CurvePoint, Curves};
use super::requirement::{Requirement, TAIL_CURVE_START, Verdict, tail_times};
use super::solver::{Method, Solver};
use crate::fields::{Notice, NoticeCode, grouped, show, to_digits};
use crate::numeric::Progress;
use crate::sampling::tail::{Aim, TiltedLives, Wanted, plan_tail};
use crate::sampling::{Estimate, Recipe, Sample, SamplingOptions};

/// The tail curve's confidence band may be this multiple of `tailPrecision`. Over nine decades, that barely shows.
const CURVE_BAND: f64 = 10.0;
/// Maximum number of `times` in the stopping rule. A longer list is subsampled, and the others lie in between.
const MOST_AIMS: usize = 32;

/// Returns the probability of failure estimated from the ordinary sample `lives`, at any of the `sorted_times`.
fn plainly_failed(lives: &Sample, solver: &Solver) -> impl Fn(f64) -> Estimate {
    let (interval, outlasting) = (lives.interval(), lives.outlasting());
    move |time| interval(outlasting[solver.sorted_times.partition_point(|&other| other < time)]).complement()
}

/// Returns the requested results that need importance sampling beyond the ordinary sample `lives`, if any.
pub(crate) fn wanted_of_tail(lives: &Sample, solver: &Solver) -> Option<Wanted> {
    let (precision, failed) = (solver.tail_precision, plainly_failed(lives, solver));
    let is_too_rough = |&time: &f64| time > 0.0 && !(failed(time).relative_error() <= precision);
    // With a fixed number of trials, `times` alone does not trigger importance sampling.
    let rough: Vec<f64> = solver
        .sorted_times
        .iter()
        .copied()
        .filter(|_| solver.sampling.trials.is_none())
        .filter(is_too_rough)
        .collect();
    let some = rough.iter().copied().step_by(rough.len().div_ceil(MOST_AIMS).max(1));
    let times = some.chain(solver.requirement.map(|requirement| requirement.time));
    let wanted = Wanted {
        times: times.map(|time| Aim { time, precision }).collect(),
        life: solver.requirement.map(|requirement| (requirement.share(), precision)),
        curve: solver.tail_curve.then_some((TAIL_CURVE_START, (CURVE_BAND * precision).min(0.5))),
    };
    (!wanted.times.is_empty() || wanted.curve.is_some()).then_some(wanted)
}

/// Runs the pilot and returns the importance sampling plan. Without `trials`, it stops at the solver's tail precision.
pub(crate) fn tail_recipe(
    key: u32,
    lives: &dyn TiltedLives,
    wanted: &Wanted,
    (solver, trials): (&Solver, Option<u64>),
    seed: u64,
    progress: Progress,
) -> Recipe {
    let options = SamplingOptions { precision: solver.tail_precision, trials, ..solver.sampling };
    Recipe::for_tail(key, plan_tail(lives, wanted, seed, progress), lives.outline().cost, &options, seed)
}

/// Estimates from an importance sample.
pub(crate) struct SampledTail<'a>(pub &'a Sample);

impl SampledTail<'_> {
    /// Returns the earliest time that is resolved, and the approximate median.
    fn span(&self) -> (f64, f64) {
        self.0.recipe.tail.as_ref().map_or((0.0, 1.0), |plan| (plan.earliest, plan.typical))
    }

    pub fn failed(&self, time: f64) -> Estimate {
        let (tail, earliest) = (self.0.tail(), self.span().0);
        if time >= earliest {
            return tail.failed(time);
        }
        let high = tail.failed(earliest).high;
        Estimate { value: tail.failed(time).value.min(high), low: 0.0, high }
    }

    pub fn life(&self, share: f64) -> Estimate {
        let life = self.0.tail().life(share, self.span().0);
        // Unless the model is scale-free, lifetimes are rounded up to their bin's end, so lower the bound by one bin.
        let pooled = self.0.recipe.tail.as_ref().filter(|plan| plan.shape.is_none());
        Estimate { low: life.low * pooled.map_or(1.0, |plan| libm::exp(-plan.proposal.bin_width)), ..life }
    }

    fn verdict(&self, requirement: Requirement, failed: Estimate) -> Verdict {
        let verdict = requirement.verdict(
            failed,
            1.0 - failed.value,
            self.life(requirement.share()),
            Method::MonteCarlo,
        );
        Verdict { trials: Some(self.0.trials()), ..verdict }
    }

    /// Adds to the `curves` of the ordinary sample `lives`, using at each time the sample with the narrower interval.
    pub fn complete(&self, curves: &mut Curves, lives: &Sample, solver: &Solver) {
        let narrower = |time: f64, plain: Estimate| {
            let tilted = self.failed(time);
            // Likelihood-ratio weights estimate a probability close to 1 poorly.
            if plain.value < 0.9 && tilted.high - tilted.low < plain.high - plain.low {
                tilted
            } else {
                plain
            }
        };
        let plainly_failed = plainly_failed(lives, solver);
        for point in curves.reliability_at.iter_mut().filter(|point| point.time > 0.0) {
            let failed = narrower(point.time, plainly_failed(point.time));
            *point = CurvePoint { failed: Some(failed), ..CurvePoint::new(point.time, failed.complement()) };
        }
        curves.requirement = solver.requirement.map(|requirement| {
            self.verdict(requirement, narrower(requirement.time, plainly_failed(requirement.time)))
        });
        if !solver.tail_curve {
            return;
        }
        let (survival, interval) = (lives.survival(), lives.interval());
        let start = self.0.tail().time_of(TAIL_CURVE_START, self.span().1);
        let mut so_far = 0.0f64;
        let point = |time: f64| {
            let failed = narrower(time, interval(survival.at(time)).complement());
            // Keep the curve monotonic where it switches between samples.
            so_far = so_far.max(failed.value);
            CurvePoint::new(time, Estimate { value: so_far, high: failed.high.max(so_far), ..failed })
        };
        curves.tail = Some(tail_times(start, survival.time_of(0.001)[1]).into_iter().map(point).collect());
    }

    pub fn notice(&self) -> Option<Notice> {
        let precision = self.0.recipe.precision.filter(|_| self.0.fell_short())?;
        let message = format!(
            "Sampling of the early failures stopped after {} trials, with intervals up to {} times as wide as \
             solver.tailPrecision asks. They may also be too narrow.",
            grouped(self.0.trials()),
            show(to_digits(self.0.excess_error(precision), 2)),
        );
        Some(Notice::new(NoticeCode::PrecisionNotReached, message).about("solver.tailPrecision"))
    }
}
