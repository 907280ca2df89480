//! Curves from a distribution that can be evaluated at any time.

use super::curves::{CurvePoint, Curves, PERCENTS, Percentile, curve_times};
use super::requirement::{TAIL_CURVE_START, tail_times};
use super::solver::{Method, Solver};
use crate::numeric::quadrature::integrate;
use crate::numeric::roots::{find_root_decreasing, find_threshold};
use crate::numeric::special::power;
use crate::sampling::Estimate;

/// A bound on the absolute error of a reliability that comes from a closed form.
pub(crate) const EXACT_ERROR: f64 = 1e-9;

/// A function like [`ExactLife::at`], without the `Send + Sync` bound.
type Distribution<'a> = &'a dyn Fn(f64) -> (f64, f64);

/// A lifetime distribution that can be evaluated at any time.
pub trait ExactLife: Send + Sync {
    /// Returns the reliability and the probability density at a positive time.
    fn at(&self, time: f64) -> (f64, f64);

    /// Returns a bound on the absolute error of the reliability.
    fn error(&self) -> f64 {
        EXACT_ERROR
    }

    /// Returns the probability of failure by a positive time. The default, 1 − reliability, is inaccurate when small.
    fn failed(&self, time: f64) -> Estimate {
        Estimate::around(1.0 - self.at(time).0, self.error()).capped_at(1.0)
    }
}

/// Returns the probability of failure, 1 − exp(−`hazard`), for a cumulative hazard from a closed form.
pub(crate) fn failure_probability_from_hazard(hazard: f64) -> Estimate {
    Estimate::with_relative_error(-libm::expm1(-hazard), EXACT_ERROR).capped_at(1.0)
}

/// Returns the time at which the probability of failure reaches `probability`. `typical_time` is any time near the
/// median.
pub(crate) fn exact_quantile(
    failure_probability: &dyn Fn(f64) -> Estimate,
    probability: f64,
    typical_time: f64,
) -> Estimate {
    let value = find_threshold(&|time| failure_probability(time).value >= probability, typical_time);
    // The time's relative error is the probability's, divided by the curve's log-log slope.
    let (at_value, before) = (failure_probability(value), failure_probability(0.999 * value));
    let slope = libm::log(at_value.value / before.value) / 1e-3;
    Estimate::with_relative_error(value, (at_value.relative_error() / slope).min(1.0) + 1e-9)
}

/// Computes the curves that `solver` asks for. `typical_time` is any time in the bulk of the distribution, such as its
/// mean.
pub fn exact_curves(life: &dyn ExactLife, typical_time: f64, solver: &Solver) -> Curves {
    curves_from_fn(&|time| life.at(time), &|time| life.failed(time), life.error(), typical_time, solver)
}

pub(crate) fn curves_from_fn(
    distribution: Distribution,
    failure_probability: &dyn Fn(f64) -> Estimate,
    error: f64,
    typical_time: f64,
    solver: &Solver,
) -> Curves {
    let reliability =
        |time: f64, value: f64| CurvePoint::new(time, Estimate::around(value, error).capped_at(1.0));
    let at = |time: f64| if time > 0.0 { distribution(time) } else { (1.0, 0.0) };
    let requested_point = |&time: &f64| CurvePoint {
        failed: Some(if time > 0.0 { failure_probability(time) } else { Estimate::exact(0.0) }),
        ..reliability(time, at(time).0)
    };
    let mut curves =
        Curves { reliability_at: solver.times.iter().map(requested_point).collect(), ..Curves::default() };
    if let Some(requirement) = solver.requirement {
        let (time, life) = (
            requirement.time,
            exact_quantile(failure_probability, requirement.max_failure_probability(), typical_time),
        );
        curves.requirement =
            Some(requirement.verdict(failure_probability(time), at(time).0, life, Method::Exact));
    }
    let time_at_survival =
        |survival: f64| find_root_decreasing(|time| distribution(time).0, survival, typical_time);
    if solver.tail_curve {
        let times = tail_times(
            exact_quantile(failure_probability, TAIL_CURVE_START, typical_time).value,
            time_at_survival(0.001),
        );
        curves.tail =
            Some(times.into_iter().map(|time| CurvePoint::new(time, failure_probability(time))).collect());
    }
    if !solver.curves {
        return curves;
    }
    for percent in PERCENTS {
        let survival = 1.0 - percent / 100.0;
        let value = time_at_survival(survival);
        let time_error = (error / distribution(value).1).min(value) + 1e-10 * value;
        let Estimate { low, high, .. } = Estimate::around(value, time_error);
        curves.percentiles.push(Percentile { percent, value, low, high });
    }
    for time in curve_times(time_at_survival) {
        let (survival, density) = at(time);
        curves.reliability.push(reliability(time, survival));
        // At time zero the hazard may be infinite.
        if time > 0.0 && survival > 0.0 {
            let hazard = density / survival;
            curves.hazard.push(CurvePoint::new(time, Estimate::around(hazard, hazard * error / survival)));
        }
    }
    curves
}

/// Integrates the reliability to get the MTTF, to a relative 1e-9. The tail must decay at least exponentially.
pub fn exact_mean(life: &dyn ExactLife, typical_time: f64) -> f64 {
    mean_from_fn(&|time| life.at(time), typical_time)
}

pub(crate) fn mean_from_fn(distribution: Distribution, typical_time: f64) -> f64 {
    let time_at_survival =
        |survival: f64| find_root_decreasing(|time| distribution(time).0, survival, typical_time);
    let start = 1e-10 * time_at_survival(0.5);
    let end = 8.0 * time_at_survival(1e-3);
    let integrand = |log: f64| libm::exp(log) * distribution(libm::exp(log)).0;
    let (area, _) = integrate(&integrand, libm::log(start), libm::log(end), 1e-9);
    start + area
}

/// The Weibull distribution, with reliability exp(−(t/`scale`)^`shape`).
#[derive(Clone, Copy, Debug)]
pub struct Weibull {
    /// In the scenario's unit of time.
    pub scale: f64,
    /// Above 1, the failure rate grows with age.
    pub shape: f64,
}

impl Weibull {
    /// Creates the distribution with this mean and shape.
    pub fn with_mean(mean: f64, shape: f64) -> Self {
        Self { scale: mean / libm::tgamma(1.0 + 1.0 / shape), shape }
    }
}

impl ExactLife for Weibull {
    fn at(&self, time: f64) -> (f64, f64) {
        let hazard = power(time / self.scale, self.shape).min(1e4);
        (libm::exp(-hazard), libm::exp(-hazard) * self.shape * hazard / time)
    }

    fn failed(&self, time: f64) -> Estimate {
        failure_probability_from_hazard(power(time / self.scale, self.shape))
    }
}
