//! The shortcuts that the CALIPER paper warns of, beside the true life.

use super::first_failure::FirstFailure;
use super::{AVERAGED, HOTTEST, Multicore};
use crate::lifetime::{CurvePoint, Lifetime, Method, Solver, exact_curves, sampled_reliability};
use crate::sampling::{Estimate, Samples};
use serde::Serialize;

/// Each shortcut's mean life, in hours.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Baselines {
    /// The chip dies with its first core.
    pub first_failure: f64,
    /// Every core ages as the hottest does.
    pub worst_case_temperature: f64,
    /// Each core fails exactly when expected.
    pub sum_of_mttf: f64,
    /// The phases are replaced by their mean rate.
    pub average_rate: f64,
}

/// One shortcut, beside the true life.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct BaselineDetail {
    /// The key in `baselines`.
    pub name: &'static str,
    /// For people.
    pub label: &'static str,
    /// In hours.
    pub mttf: Estimate,
    /// How `mttf` was found.
    pub method: Method,
    /// The shortcut's mean life over the true one, less 1.
    pub error: f64,
    /// Empty for a shortcut that gives a number alone.
    pub reliability: Vec<CurvePoint>,
}

/// `None` until every shortcut has an answer.
pub fn compare(
    model: &Multicore,
    truth: &Lifetime,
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
    let hottest = sampled(HOTTEST)?;
    let averaged = match model.ageing.schedule.phases() {
        1 => (truth.mttf, truth.method, truth.curves.reliability.clone()),
        _ => sampled(AVERAGED)?,
    };
    let answers = [
        ("firstFailure", "First failure", exact(FirstFailure::new(&model.ageing))),
        ("worstCaseTemperature", "Worst-case temperature", hottest),
        ("sumOfMttf", "Sum of MTTFs", (Estimate::rounded(model.sum_of_mttf()), Method::Exact, vec![])),
        ("averageRate", "Average rate", averaged),
    ];
    let details = answers.map(|(name, label, (mttf, method, reliability))| BaselineDetail {
        name,
        label,
        mttf,
        method,
        error: mttf.value / truth.mttf.value - 1.0,
        reliability,
    });
    let [first_failure, worst_case_temperature, sum_of_mttf, average_rate] =
        details.each_ref().map(|detail| detail.mttf.value);
    Some((Baselines { first_failure, worst_case_temperature, sum_of_mttf, average_rate }, details.into()))
}
