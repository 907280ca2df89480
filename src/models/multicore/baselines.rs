//! The approximations that the CALIPER paper warns against, compared with the full model.

use super::ageing::Ageing;
use super::first_failure::FirstFailure;
use crate::lifetime::{CurvePoint, Lifetime, Method, Solver, exact_curves, sampled_reliability};
use crate::sampling::{Estimate, Samples};
use serde::Serialize;

/// The simulation keys of the approximations that are sampled.
pub const WORST_CASE_KEY: u32 = 1;
pub const AVERAGE_RATE_KEY: u32 = 2;

/// The MTTF under each approximation, in hours.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Baselines {
    /// The chip fails when its first core fails.
    pub first_failure: f64,
    /// Every core ages as the hottest does.
    pub worst_case_temperature: f64,
    /// Each core fails after exactly its mean residual life.
    pub sum_of_mttf: f64,
    /// The phases are replaced by their mean rate.
    pub average_rate: f64,
}

/// One approximation, compared with the full model.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct BaselineDetail {
    /// The key in `baselines`.
    pub name: &'static str,
    /// A label for display.
    pub label: &'static str,
    /// The approximate MTTF, in hours.
    pub mttf: Estimate,
    /// How `mttf` was found.
    pub method: Method,
    /// Relative error: the approximate MTTF divided by the true MTTF, minus 1.
    pub error: f64,
    /// The reliability curve. Empty for an approximation that gives only a mean.
    pub reliability: Vec<CurvePoint>,
}

/// Compares the approximations with `full_model`. Returns `None` until all of them have a result.
pub fn compare(
    ageing: &Ageing,
    sum_of_mttf: &dyn Fn() -> f64,
    full_model: &Lifetime,
    solver: &Solver,
    samples: &Samples,
) -> Option<(Baselines, Vec<BaselineDetail>)> {
    let exact = |life: FirstFailure| {
        let mean = life.mean();
        (mean, Method::Exact, exact_curves(&life, mean.value, solver).reliability)
    };
    let sampled = |key: u32| {
        let sample = samples.get(key)?;
        Some((
            sample.mean(),
            Method::MonteCarlo,
            if solver.curves { sampled_reliability(sample) } else { vec![] },
        ))
    };
    let hottest = sampled(WORST_CASE_KEY)?;
    let averaged = match ageing.schedule.phases() {
        1 => (full_model.mttf, full_model.method, full_model.curves.reliability.clone()),
        _ => sampled(AVERAGE_RATE_KEY)?,
    };
    let approximations = [
        ("firstFailure", "First failure", exact(FirstFailure::new(ageing))),
        ("worstCaseTemperature", "Worst-case temperature", hottest),
        ("sumOfMttf", "Sum of MTTFs", (Estimate::exact(sum_of_mttf()), Method::Exact, vec![])),
        ("averageRate", "Average rate", averaged),
    ];
    let details = approximations.map(|(name, label, (mttf, method, reliability))| BaselineDetail {
        name,
        label,
        mttf,
        method,
        error: mttf.value / full_model.mttf.value - 1.0,
        reliability,
    });
    let [first_failure, worst_case_temperature, sum_of_mttf, average_rate] =
        details.each_ref().map(|detail| detail.mttf.value);
    Some((Baselines { first_failure, worst_case_temperature, sum_of_mttf, average_rate }, details.into()))
}
