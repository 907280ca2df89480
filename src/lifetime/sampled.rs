//! Curves estimated from sampled lifetimes.

use super::curves::{CurvePoint, Curves, PERCENTS, Percentile, curve_times};
use super::solver::Solver;
use super::tail::SampledTail;
use crate::fields::{Notice, NoticeCode, grouped, messages, show};
use crate::numeric::binomial::ranks_around;
use crate::sampling::{Estimate, Sample, Samples, Survival};

/// Estimates the curves, percentiles and requested reliabilities from a sample.
pub fn sampled_curves(sample: &Sample, solver: &Solver) -> Curves {
    let interval = sample.interval();
    let outlasting = sample.outlasting();
    let asked = |&time: &f64| {
        let alive = interval(outlasting[solver.sorted_times.partition_point(|&t| t < time)]);
        let failed = if time > 0.0 { alive.complement() } else { Estimate::rounded(0.0) };
        CurvePoint { failed: Some(failed), ..CurvePoint::new(time, alive) }
    };
    let reliability_at = solver.times.iter().map(asked).collect();
    if !solver.curves {
        return Curves { reliability_at, ..Curves::default() };
    }
    let survival = sample.survival();
    let percentile = |percent: f64| {
        let trials = sample.trials() as f64;
        let [first, last] = ranks_around(percent / 100.0, sample.trials(), sample.recipe.confidence);
        let life_of = |rank: u64| survival.time_of(1.0 - (rank as f64 - 0.5) / trials);
        Percentile {
            percent,
            value: survival.time_of(1.0 - percent / 100.0)[1],
            low: first.map_or(0.0, |rank| life_of(rank)[0]),
            high: last.map_or(f64::INFINITY, |rank| life_of(rank)[2]),
        }
    };
    Curves {
        reliability_at,
        percentiles: PERCENTS.map(percentile).to_vec(),
        reliability: sampled_reliability(sample),
        hazard: hazard(&survival, sample.trials() as f64, sample.recipe.confidence),
        ..Curves::default()
    }
}

/// Returns the empirical survival function, with its confidence band.
pub fn sampled_reliability(sample: &Sample) -> Vec<CurvePoint> {
    let (survival, interval) = (sample.survival(), sample.interval());
    let times = curve_times(|alive| survival.time_of(alive)[1]);
    times.into_iter().map(|time| CurvePoint::new(time, interval(survival.at(time)))).collect()
}

/// Estimates the mean hazard rate in successive windows, up to the time by which 99% have failed.
fn hazard(survival: &Survival, trials: f64, confidence: f64) -> Vec<CurvePoint> {
    let z = crate::numeric::special::normal_factor(confidence);
    let windows = (trials.cbrt() * 1.2).clamp(2.0, 100.0).floor();
    let (mut start, end) = (survival.time_of(0.999)[1], survival.time_of(0.01)[1]);
    let width = (end - start) / windows;
    let mut points = Vec::new();
    while start < end - width / 2.0 && points.len() < 200 {
        let before = survival.at(start);
        // Shorten the window so that it holds at most an eighth of all lifetimes.
        let stop = (start + width).min(survival.time_of(before - 0.125)[1]);
        let after = survival.at(stop);
        if !(stop > start && after > 0.0) {
            break;
        }
        let failed = Estimate::share(1.0 - after / before, trials * before, z);
        let rate = |share: f64| -libm::log1p(-share.min(1.0 - 1e-12)) / (stop - start);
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
    let untilted = || samples.iter().filter(|sample| sample.recipe.tail.is_none());
    notices.extend(
        samples
            .tail
            .iter()
            .chain(samples.iter())
            .filter(|sample| sample.recipe.tail.is_some())
            .find_map(|sample| SampledTail(sample).notice()),
    );
    if let Some(sample) = untilted().find(|sample| sample.fell_short()) {
        let message = format!(
            "Sampling stopped at solver.maxTrials ({}) with an interval of ±{:.3}%, short of the ±{}% asked for.",
            grouped(sample.trials()),
            100.0 * sample.mean().relative_error(),
            show(100.0 * sample.recipe.precision.unwrap_or_default()),
        );
        notices.push(Notice::new(NoticeCode::PrecisionNotReached, message).about("solver.maxTrials"));
    }
    if untilted().any(|sample| sample.deviation() > 5.0 * sample.mean().value) {
        let message = "A few very long lives dominate the sampled mean, so its interval may be too narrow.";
        notices.push(Notice::new(NoticeCode::HeavyTail, message));
    }
    notices
}
