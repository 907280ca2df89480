//! Curves estimated from sampled lifetimes.

use super::curves::{CurvePoint, Curves, PERCENTS, Percentile, curve_times};
use super::solver::Solver;
use super::tail::SampledTail;
use crate::fields::{Notice, NoticeCode, format_integer, format_number, messages};
use crate::numeric::binomial::quantile_rank_bounds;
use crate::sampling::{Estimate, Sample, Samples, Survival};

/// Estimates the curves, percentiles and requested reliabilities from a sample.
pub fn sampled_curves(sample: &Sample, solver: &Solver) -> Curves {
    let interval = sample.wilson_interval();
    let empirical_survival = sample.empirical_survival();
    let requested_point = |&time: &f64| {
        let surviving = interval(empirical_survival[solver.sorted_times.partition_point(|&t| t < time)]);
        let failed = if time > 0.0 { surviving.complement() } else { Estimate::exact(0.0) };
        CurvePoint { failed: Some(failed), ..CurvePoint::new(time, surviving) }
    };
    let reliability_at = solver.times.iter().map(requested_point).collect();
    if !solver.curves {
        return Curves { reliability_at, ..Curves::default() };
    }
    let survival = sample.survival();
    let percentile = |percent: f64| {
        let trials = sample.trials() as f64;
        let [first, last] = quantile_rank_bounds(percent / 100.0, sample.trials(), sample.recipe.confidence);
        let life_of = |rank: u64| survival.time_at_survival(1.0 - (rank as f64 - 0.5) / trials);
        Percentile {
            percent,
            value: survival.time_at_survival(1.0 - percent / 100.0)[1],
            low: first.map_or(0.0, |rank| life_of(rank)[0]),
            high: last.map_or(f64::INFINITY, |rank| life_of(rank)[2]),
        }
    };
    Curves {
        reliability_at,
        percentiles: PERCENTS.map(percentile).to_vec(),
        reliability: sampled_reliability(sample),
        hazard: hazard_curve(&survival, sample.trials() as f64, sample.recipe.confidence),
        ..Curves::default()
    }
}

/// Returns the empirical survival function, with its confidence band.
pub fn sampled_reliability(sample: &Sample) -> Vec<CurvePoint> {
    let (survival, interval) = (sample.survival(), sample.wilson_interval());
    let times = curve_times(|surviving| survival.time_at_survival(surviving)[1]);
    times.into_iter().map(|time| CurvePoint::new(time, interval(survival.at(time)))).collect()
}

/// Estimates the mean hazard rate in successive windows, up to the time by which 99% have failed.
fn hazard_curve(survival: &Survival, trials: f64, confidence: f64) -> Vec<CurvePoint> {
    let z = crate::numeric::special::z_critical(confidence);
    let windows = (trials.cbrt() * 1.2).clamp(2.0, 100.0).floor();
    let (mut start, end) = (survival.time_at_survival(0.999)[1], survival.time_at_survival(0.01)[1]);
    let width = (end - start) / windows;
    let mut points = Vec::new();
    while start < end - width / 2.0 && points.len() < 200 {
        let before = survival.at(start);
        // Shorten the window so that it holds at most an eighth of all lifetimes.
        let stop = (start + width).min(survival.time_at_survival(before - 0.125)[1]);
        let after = survival.at(stop);
        if !(stop > start && after > 0.0) {
            break;
        }
        let failed = Estimate::wilson(1.0 - after / before, trials * before, z);
        let rate = |probability: f64| -libm::log1p(-probability.min(1.0 - 1e-12)) / (stop - start);
        let rates = Estimate { value: rate(failed.value), low: rate(failed.low), high: rate(failed.high) };
        points.push(CurvePoint::new((start + stop) / 2.0, rates));
        start = stop;
    }
    points
}

/// Returns warnings about the validity and precision of these samples' confidence intervals.
pub fn sampling_warnings(samples: &Samples) -> Vec<String> {
    messages(&sampling_notices(samples))
}

pub(crate) fn sampling_notices(samples: &Samples) -> Vec<Notice> {
    let mut notices = Vec::new();
    let plain = || samples.iter().filter(|sample| sample.recipe.tail.is_none());
    if let Some(sample) = plain().find(|sample| sample.missed_precision()) {
        let message = format!(
            "Sampling stopped at solver.maxTrials ({}) with an interval of ±{:.3}%, short of the ±{}% asked for.",
            format_integer(sample.trials()),
            100.0 * sample.mean().relative_error(),
            format_number(100.0 * sample.recipe.precision.unwrap_or_default()),
        );
        notices.push(Notice::new(NoticeCode::PrecisionNotReached, message).at_path("solver.maxTrials"));
    }
    notices.extend(SampledTail::new(samples.tail.iter().chain(samples.iter())).notice());
    if plain().any(|sample| sample.standard_deviation() > 5.0 * sample.mean().value) {
        let message = "A few very long lives dominate the sampled mean, so its interval may be too narrow.";
        notices.push(Notice::new(NoticeCode::HeavyTail, message));
    }
    notices
}
