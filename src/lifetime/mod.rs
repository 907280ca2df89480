//! The lifetime results that every model reports, whether computed exactly or sampled.

mod curves;
mod exact;
mod query;
mod requirement;
mod sampled;
mod sensitivity;
mod solver;
mod tail;

pub use curves::{CurvePoint, Curves, Percentile};
pub use exact::{ExactLife, Weibull, exact_curves, exact_mean};
pub use query::{Answer, Event, EventKind, HeatField, HotspotFiles, Question, SamplePath, Scene};
pub use requirement::{Requirement, Verdict, ratio_to_limit};
pub use sampled::{sampled_curves, sampled_reliability, sampling_warnings};
pub use sensitivity::{BlockToCool, Cooling, SensitivityParameters};
pub use solver::{Method, SOLVER, Solver, TIMES, time_unit};

pub(crate) use exact::{
    EXACT_ERROR, curves_from_fn, exact_quantile, failure_probability_from_hazard, mean_from_fn,
};
pub(crate) use requirement::{SEARCH_AIM, SearchAim};
pub(crate) use sampled::sampling_notices;
pub(crate) use solver::{DEFAULT_CONFIDENCE, SolverInput, TIME_UNIT, TimeUnit};
pub(crate) use tail::{SampledTail, tail_request, tail_sampling_plans};

#[allow(deprecated)]
pub use crate::compat::aliases::lifetime::*;
use crate::sampling::{Estimate, Sample, Sampler};
use serde::Serialize;

/// The mean and the distribution of a chip's lifetime, in the scenario's unit of time.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Lifetime {
    /// The mean time to failure.
    pub mttf: Estimate,
    /// How `mttf` was found.
    pub method: Method,
    /// How the curves, `percentiles` and `reliabilityAt` were found.
    pub curve_method: Method,
    /// The number of lifetimes sampled, if any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trials: Option<u64>,
    /// The sampler that generated the trials, if any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sampler: Option<Sampler>,
    /// The sample standard deviation of the lifetime, if it was sampled.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub standard_deviation: Option<f64>,
    /// The distribution.
    #[serde(flatten)]
    pub curves: Curves,
}

impl Lifetime {
    /// Creates an exact result. `curves` should be empty only if the scenario asks for none.
    pub fn exact(mttf: Estimate, curves: Curves) -> Self {
        Self {
            mttf,
            method: Method::Exact,
            curve_method: Method::Exact,
            trials: None,
            sampler: None,
            standard_deviation: None,
            curves,
        }
    }

    /// Creates a result with sampled curves. The mean is also sampled, unless `exact_mttf` is given.
    pub fn sampled(sample: &Sample, exact_mttf: Option<Estimate>, solver: &Solver) -> Self {
        Self {
            mttf: exact_mttf.unwrap_or_else(|| sample.mean()),
            method: if exact_mttf.is_some() { Method::Exact } else { Method::MonteCarlo },
            curve_method: Method::MonteCarlo,
            trials: Some(sample.trials()),
            sampler: Some(sample.recipe.sampler),
            standard_deviation: Some(sample.standard_deviation()),
            curves: sampled_curves(sample, solver),
        }
    }

    /// Marks the lifetime as a lower bound, by making every interval one-sided.
    pub(crate) fn make_lower_bound(&mut self) {
        let Curves { reliability_at, percentiles, reliability, hazard, tail, requirement } = &mut self.curves;
        self.mttf.high = f64::INFINITY;
        percentiles.iter_mut().for_each(|percentile| percentile.high = f64::INFINITY);
        hazard.iter_mut().chain(tail.iter_mut().flatten()).for_each(|point| point.low = 0.0);
        for point in reliability_at.iter_mut().chain(reliability) {
            point.high = 1.0;
            point.failed.iter_mut().for_each(|failed| failed.low = 0.0);
        }
        if let Some(verdict) = requirement {
            (verdict.failed.low, verdict.life.high) = (0.0, f64::INFINITY);
            verdict.conclusive &= verdict.met;
        }
    }
}
