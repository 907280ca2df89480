//! A chip as a series system, which fails when any block fails. Its lifetime is Weibull, with the blocks' shape.

use super::WearModel;
use crate::lifetime::{CurvePoint, Lifetime, Method, Solver, Verdict, Weibull, exact_curves};
use crate::models::MAIN;
use crate::numeric::special::power;
use crate::sampling::{Estimate, Goal, Sample, Samples, Simulation, exponentials};
use wide::u32x4;

/// The maximum random draws per trial. Beyond it, blocks and mechanisms are pooled.
const MAX_DRAWS: usize = 256;

/// Returns the simulations to run: none, as there is a closed form, unless the scenario asks for Monte Carlo.
pub fn series_plan(solver: &Solver) -> Vec<(u32, Goal)> {
    Vec::from_iter((solver.method == Some(Method::MonteCarlo)).then_some((MAIN, solver.full_goal())))
}

pub fn series_life(mttf: Estimate, shape: f64, solver: &Solver, samples: &Samples) -> Option<Lifetime> {
    let exact = exact_curves(&Weibull::with_mean(mttf.value, shape), mttf.value, solver);
    if solver.method != Some(Method::MonteCarlo) {
        return Some(Lifetime::exact(mttf, exact));
    }
    // Plain Monte Carlo cannot resolve the tail, so the tail keeps its closed form.
    let mut lifetime = Lifetime::sampled(samples.get(MAIN)?, None, solver);
    for (sampled, exact) in lifetime.curves.reliability_at.iter_mut().zip(exact.reliability_at) {
        sampled.failed = exact.failed;
    }
    (lifetime.curves.tail, lifetime.curves.requirement) = (exact.tail, exact.requirement);
    Some(lifetime)
}

/// Returns the lifetime for an estimated MTTF, whose confidence interval widens the bands of the curves.
/// A `sample`, paired with the MTTF that it was drawn for, is rescaled to `mttf` and adds its own sampling error.
pub fn uncertain_series_life(
    mttf: Estimate,
    shape: f64,
    solver: &Solver,
    sample: Option<(&Sample, f64)>,
) -> Lifetime {
    let mttf = sample.map_or(mttf, |(sample, nominal_mttf)| {
        let (sample_mean, scale) = (sample.mean(), mttf.value / nominal_mttf);
        Estimate::around(
            scale * sample_mean.value,
            mttf.high - mttf.value + scale * (sample_mean.high - sample_mean.value),
        )
    });
    let mut curves = exact_curves(&Weibull::with_mean(mttf.value, shape), mttf.value, solver);
    let [min_life_scale, max_life_scale] = [mttf.low, mttf.high].map(|mean| (mean / mttf.value).max(1e-3));
    let [max_hazard_scale, min_hazard_scale] =
        [min_life_scale, max_life_scale].map(|scale| power(scale, -shape).clamp(1e-30, 1e30));
    for point in curves.reliability.iter_mut().chain(&mut curves.reliability_at) {
        (point.low, point.high) =
            (libm::pow(point.low, max_hazard_scale), libm::pow(point.high, min_hazard_scale));
    }
    let widen = |failed: &mut Estimate| {
        let scale_hazard = |probability: f64, factor: f64| -libm::expm1(factor * libm::log1p(-probability));
        (failed.low, failed.high) =
            (scale_hazard(failed.low, min_hazard_scale), scale_hazard(failed.high, max_hazard_scale));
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
        let life = Estimate { low: life.low * min_life_scale, high: life.high * max_life_scale, ..life };
        *verdict =
            Verdict { fit, ..requirement.verdict(failed, 1.0 - failed.value, life, Method::MonteCarlo) };
    }
    for point in &mut curves.hazard {
        (point.low, point.high) = (point.low * min_hazard_scale, point.high * max_hazard_scale);
    }
    for percentile in &mut curves.percentiles {
        (percentile.low, percentile.high) =
            (percentile.low * min_life_scale, percentile.high * max_life_scale);
    }
    Lifetime {
        mttf,
        method: Method::MonteCarlo,
        curve_method: Method::MonteCarlo,
        trials: sample.map(|(sample, _)| sample.trials()),
        sampler: sample.map(|(sample, _)| sample.recipe.sampler),
        standard_deviation: sample
            .map(|(sample, nominal_mttf)| sample.standard_deviation() * mttf.value / nominal_mttf),
        curves,
    }
}

/// Simulates a series system: draws a lifetime for every block and mechanism, and takes the minimum.
pub struct SeriesSystem {
    /// (Part scale / chip scale)^shape for each part: the mean of its exponential lifetime in transformed time.
    exponential_means: Vec<f64>,
    chip: Weibull,
}

impl SeriesSystem {
    pub fn new(wear: &WearModel, rates: &[f64]) -> Self {
        let total = wear.series_rate(rates);
        let pools = rates.chunks(rates.len().div_ceil(MAX_DRAWS));
        let mut exponential_means: Vec<f64> = pools
            .map(|pool| {
                1.0 / pool.iter().map(|&rate| wear.first_failure_probability(rate, total)).sum::<f64>()
            })
            .collect();
        exponential_means.sort_unstable_by(f64::total_cmp);
        Self { exponential_means, chip: Weibull::with_mean(1.0 / total, wear.shape) }
    }
}

impl Simulation for SeriesSystem {
    fn dimensions(&self) -> usize {
        self.exponential_means.len()
    }

    fn cost(&self) -> f64 {
        40.0 + 12.0 * self.exponential_means.len() as f64
    }

    fn simulate(&self, draws: &[u32x4], lifetimes: &mut [f64], _: &mut [f64]) {
        let draws = exponentials(draws);
        for (life, row) in lifetimes
            .iter_mut()
            .zip(bytemuck::cast_slice::<_, f64>(&draws).chunks_exact(self.exponential_means.len()))
        {
            let min = row
                .iter()
                .zip(&self.exponential_means)
                .map(|(draw, exponential_mean)| draw * exponential_mean)
                .fold(f64::INFINITY, |a, b| if b < a { b } else { a });
            *life = self.chip.scale * power(min, 1.0 / self.chip.shape);
        }
    }
}
