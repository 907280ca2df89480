//! A chip that dies with its first block. Its life is Weibull, like each of theirs.

use super::Wear;
use crate::lifetime::{CurvePoint, Lifetime, Method, Solver, Verdict, Weibull, exact_curves};
use crate::models::MAIN;
use crate::numeric::sort::sort_numbers;
use crate::numeric::special::power;
use crate::sampling::{Estimate, Goal, Sample, Samples, Simulation, exponentials};
use wide::u32x4;

/// Beyond this many, blocks and mechanisms are pooled for sampling.
const MOST_DRAWS: usize = 256;

/// There is a closed form, so nothing is sampled unless the scenario insists.
pub fn series_plan(solver: &Solver) -> Vec<(u32, Goal)> {
    Vec::from_iter((solver.method == Some(Method::MonteCarlo)).then_some((MAIN, solver.full_goal())))
}

pub fn series_life(mttf: Estimate, shape: f64, solver: &Solver, samples: &Samples) -> Option<Lifetime> {
    let exact = exact_curves(&Weibull::with_mean(mttf.value, shape), mttf.value, solver);
    if solver.method != Some(Method::MonteCarlo) {
        return Some(Lifetime::exact(mttf, exact));
    }
    // Plain lives cannot show the tail, so it keeps its closed form.
    let mut lifetime = Lifetime::sampled(samples.get(MAIN)?, None, solver);
    for (sampled, exact) in lifetime.curves.reliability_at.iter_mut().zip(exact.reliability_at) {
        sampled.failed = exact.failed;
    }
    (lifetime.curves.tail, lifetime.curves.requirement) = (exact.tail, exact.requirement);
    Some(lifetime)
}

/// For a mean that is itself an estimate: the bands of the curves cover its interval. A `sample` of lives, with the mean
/// that it was drawn for, is scaled to this mean, and adds its own error.
pub fn uncertain_series_life(
    mttf: Estimate,
    shape: f64,
    solver: &Solver,
    sample: Option<(&Sample, f64)>,
) -> Lifetime {
    let mttf = sample.map_or(mttf, |(sample, drawn_for)| {
        let (drawn, scale) = (sample.mean(), mttf.value / drawn_for);
        Estimate::around(scale * drawn.value, mttf.high - mttf.value + scale * (drawn.high - drawn.value))
    });
    let mut curves = exact_curves(&Weibull::with_mean(mttf.value, shape), mttf.value, solver);
    let [shortest, longest] = [mttf.low, mttf.high].map(|mean| (mean / mttf.value).max(1e-3));
    let [fastest, slowest] = [shortest, longest].map(|scale| power(scale, -shape).clamp(1e-30, 1e30));
    for point in curves.reliability.iter_mut().chain(&mut curves.reliability_at) {
        (point.low, point.high) = (libm::pow(point.low, fastest), libm::pow(point.high, slowest));
    }
    let widen = |failed: &mut Estimate| {
        let at_pace = |share: f64, pace: f64| -libm::expm1(pace * libm::log1p(-share));
        (failed.low, failed.high) = (at_pace(failed.low, slowest), at_pace(failed.high, fastest));
    };
    curves.reliability_at.iter_mut().flat_map(|point| &mut point.failed).for_each(widen);
    for point in curves.tail.iter_mut().flatten() {
        let mut failed = Estimate { value: point.value, low: point.low, high: point.high };
        widen(&mut failed);
        *point = CurvePoint::new(point.time, failed);
    }
    if let Some((requirement, verdict)) = solver.requirement.zip(curves.requirement.as_mut()) {
        let Verdict { mut failed, life, fit, .. } = *verdict;
        widen(&mut failed);
        let life = Estimate { low: life.low * shortest, high: life.high * longest, ..life };
        *verdict =
            Verdict { fit, ..requirement.verdict(failed, 1.0 - failed.value, life, Method::MonteCarlo) };
    }
    for point in &mut curves.hazard {
        (point.low, point.high) = (point.low * slowest, point.high * fastest);
    }
    for percentile in &mut curves.percentiles {
        (percentile.low, percentile.high) = (percentile.low * shortest, percentile.high * longest);
    }
    Lifetime {
        mttf,
        method: Method::MonteCarlo,
        curve_method: Method::MonteCarlo,
        trials: sample.map(|(sample, _)| sample.trials()),
        sampler: sample.map(|(sample, _)| sample.recipe.sampler),
        standard_deviation: sample.map(|(sample, drawn_for)| sample.deviation() * mttf.value / drawn_for),
        curves,
    }
}

/// Draws a life for every block and cause, and takes the least.
pub struct FirstOfMany {
    /// The parts' scales to the power of the shape, in units of the chip's: in these terms their lives are exponential.
    spans: Vec<f64>,
    chip: Weibull,
}

impl FirstOfMany {
    pub fn new(wear: &Wear, rates: &[f64]) -> Self {
        let total = wear.in_series(rates);
        let pools = rates.chunks(rates.len().div_ceil(MOST_DRAWS));
        let mut spans: Vec<f64> =
            pools.map(|pool| 1.0 / pool.iter().map(|&rate| wear.share(rate, total)).sum::<f64>()).collect();
        sort_numbers(&mut spans);
        Self { spans, chip: Weibull::with_mean(1.0 / total, wear.shape) }
    }
}

impl Simulation for FirstOfMany {
    fn dimensions(&self) -> usize {
        self.spans.len()
    }

    fn cost(&self) -> f64 {
        40.0 + 12.0 * self.spans.len() as f64
    }

    fn simulate(&self, draws: &[u32x4], lives: &mut [f64], _: &mut [f64]) {
        let draws = exponentials(draws);
        for (life, row) in
            lives.iter_mut().zip(bytemuck::cast_slice::<_, f64>(&draws).chunks_exact(self.spans.len()))
        {
            let least = row
                .iter()
                .zip(&self.spans)
                .map(|(draw, span)| draw * span)
                .fold(f64::INFINITY, |a, b| if b < a { b } else { a });
            *life = self.chip.scale * power(least, 1.0 / self.chip.shape);
        }
    }
}
