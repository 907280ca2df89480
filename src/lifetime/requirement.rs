//! A limit on early failures, and whether a lifetime distribution meets it.

use super::solver::{Method, Solver};
use crate::fields::{Declaration, Problems, choice, choices};
use crate::sampling::Estimate;
use serde::Serialize;

/// The probability of failure at which the tail curve starts.
pub(crate) const TAIL_CURVE_START: f64 = 1e-9;
const TAIL_CURVE_STEPS: u32 = 80;

choices! {
    enum SearchAim {
        MeanLife = ("meanLife", "The mean life"),
        PpmLife = ("ppmLife", "The requirement's ppm life"),
    }
}

/// The field `aim` of a search.
pub(crate) const SEARCH_AIM: Declaration<SearchAim> =
    choice::<SearchAim>("aim", "Aim at").or(SearchAim::MeanLife);

impl SearchAim {
    /// Returns the requirement that the search targets, if any. `path` is the path of the field `aim`.
    pub fn requirement(self, solver: &Solver, path: &str) -> Result<Option<Requirement>, Problems> {
        match (self, solver.requirement) {
            (Self::MeanLife, _) => Ok(None),
            (Self::PpmLife, None) => {
                Err(Problems::one(path, "\"ppmLife\" needs a requirement, which gives the ppm."))
            }
            (Self::PpmLife, requirement) => Ok(requirement),
        }
    }
}

/// At most `ppm` chips in a million may have failed by `time`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Requirement {
    /// In the scenario's unit of time.
    pub time: f64,
    /// Parts per million.
    pub ppm: f64,
    /// `time` in calendar hours.
    pub hours: f64,
}

/// The result of checking a requirement.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Verdict {
    /// The requirement's time, in the scenario's unit.
    pub time: f64,
    /// The requirement's limit, in parts per million.
    pub ppm: f64,
    /// The probability of failure by `time`, from 0 to 1.
    pub failed: Estimate,
    /// The mean failure rate up to `time`, in FIT (failures per 1e9 calendar hours). Null if all have failed.
    pub fit: Option<f64>,
    /// The time by which `ppm` chips in a million have failed (the B-life).
    pub life: Estimate,
    /// Whether `failed` is within the limit.
    pub met: bool,
    /// Whether the limit lies outside the confidence interval of `failed`, which is widened if its diagnostics fail.
    pub conclusive: bool,
    /// How `failed` and `life` were found.
    pub method: Method,
    /// The number of lifetimes sampled for `failed` and `life`, if any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trials: Option<u64>,
}

/// Returns the margin of a verdict: the probability of failure that it states, divided by the limit. That is the
/// estimate or, if its interval reaches 0, the upper bound. `None` if the limit lies inside a two-sided interval.
pub fn ratio_to_limit(failed: Estimate, ppm: f64, is_bound: bool) -> Option<f64> {
    let limit = ppm / 1e6;
    let stated = if failed.low > 0.0 { failed.value } else { failed.high };
    (is_bound || is_conclusive(failed, limit)).then_some(stated / limit)
}

fn is_conclusive(failed: Estimate, limit: f64) -> bool {
    !(failed.low..failed.high).contains(&limit)
}

impl Requirement {
    /// Returns the limit as a probability, from 0 to 1.
    pub fn max_failure_probability(&self) -> f64 {
        self.ppm / 1e6
    }

    /// Checks the requirement. `reliability` is 1 − `failed`, passed separately for accuracy when nearly all have
    /// failed.
    pub(crate) fn verdict(
        &self,
        failed: Estimate,
        reliability: f64,
        life: Estimate,
        method: Method,
    ) -> Verdict {
        let hazard = if failed.value < 0.5 { -libm::log1p(-failed.value) } else { -libm::log(reliability) };
        Verdict {
            time: self.time,
            ppm: self.ppm,
            failed,
            fit: Some(1e9 * hazard / self.hours).filter(|fit| fit.is_finite()),
            life,
            met: failed.value <= self.max_failure_probability(),
            conclusive: is_conclusive(failed, self.max_failure_probability()),
            method,
            trials: None,
        }
    }
}

/// Returns logarithmically spaced times, which are evenly spaced on a Weibull plot.
pub(super) fn tail_times(start: f64, end: f64) -> Vec<f64> {
    let (from, to) = (libm::log(start), libm::log(end.max(start)));
    let time = |step: u32| libm::exp(from + (to - from) * f64::from(step) / f64::from(TAIL_CURVE_STEPS));
    let mut times: Vec<f64> = (0..=TAIL_CURVE_STEPS).map(time).collect();
    times.dedup();
    times
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn margin_is_that_of_the_stated_figure() {
        let failed = Estimate { value: 0.375, low: 0.25, high: 0.5 };
        assert_eq!(ratio_to_limit(failed, 750e3, false), Some(0.5));
        assert_eq!(ratio_to_limit(failed, 125e3, false), Some(3.0));
        assert_eq!(ratio_to_limit(failed, 400e3, false), None);
        let upper_bound = Estimate { low: 0.0, ..failed };
        assert_eq!(ratio_to_limit(upper_bound, 1e6, false), Some(0.5));
        assert_eq!(ratio_to_limit(upper_bound, 250e3, false), None);
        assert_eq!(ratio_to_limit(upper_bound, 250e3, true), Some(2.0));
    }
}
