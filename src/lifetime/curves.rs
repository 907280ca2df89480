//! The lifetime distribution, in the form that reports give it.

use super::requirement::Verdict;
use crate::sampling::{Estimate, finite_or_null};
use serde::Serialize;

pub(super) const PERCENTS: [f64; 3] = [1.0, 10.0, 50.0];

/// A value at one time, with its confidence interval or error bounds.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct CurvePoint {
    /// In the scenario's unit of time.
    pub time: f64,
    /// The best estimate.
    pub value: f64,
    /// The interval's lower end.
    pub low: f64,
    /// The interval's upper end.
    pub high: f64,
    /// In `reliabilityAt`: the probability of failure by `time`, which keeps its significant digits however small.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failed: Option<Estimate>,
}

impl CurvePoint {
    /// Creates a point from an estimate at `time`.
    pub fn new(time: f64, Estimate { value, low, high }: Estimate) -> Self {
        Self { time, value, low, high, failed: None }
    }
}

/// The time by which `percent` of chips have failed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Percentile {
    /// From 0 to 100.
    pub percent: f64,
    /// The time, in the scenario's unit.
    pub value: f64,
    /// Its interval's lower end. It is 0 if the sample is too small to give one.
    pub low: f64,
    /// Its interval's upper end. It is infinite, and in a report null, if the sample is too small to give one.
    #[serde(serialize_with = "finite_or_null")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "number | null"))]
    pub high: f64,
}

/// A lifetime distribution.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Curves {
    /// The reliability (fraction of chips still working) at each of the scenario's `times`.
    pub reliability_at: Vec<CurvePoint>,
    /// The times by which 1%, 10% and 50% have failed.
    pub percentiles: Vec<Percentile>,
    /// The reliability (survival function), from time zero until 99.9% have failed.
    pub reliability: Vec<CurvePoint>,
    /// The hazard rate: the failure rate of the chips still working, per unit of time.
    pub hazard: Vec<CurvePoint>,
    /// With a `requirement` or `solver.tailCurve`: the probability of failure, from one in a billion to 99.9%.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tail: Option<Vec<CurvePoint>>,
    /// The verdict, if the scenario has a `requirement`. An interim report may not have it yet.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub requirement: Option<Verdict>,
}

/// Returns times between which the reliability curve is close to linear. `time_at_survival` is that curve's inverse.
pub(super) fn curve_times(time_at_survival: impl Fn(f64) -> f64) -> Vec<f64> {
    let (start, end) = (time_at_survival(0.999), time_at_survival(0.001));
    let linspace = |from: f64, to: f64, steps: u32| {
        (0..steps).map(move |i| from + (to - from) * f64::from(i) / f64::from(steps))
    };
    let lead_in = (24.0 * start / end).ceil() as u32;
    let mut times: Vec<f64> =
        linspace(0.0, start, lead_in.max(1)).chain(linspace(start, end, 120)).chain([end]).collect();
    // With a heavy tail, most failures fall between the first few times, so add quantiles.
    if time_at_survival(0.5) - start < (end - start) / 12.0 {
        times.extend((1..25).map(|step| time_at_survival(f64::from(step) / 25.0)));
        times.sort_unstable_by(f64::total_cmp);
    }
    times.dedup();
    times
}
