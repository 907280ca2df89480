//! Confidence intervals and bands for the fitted lifetime and its curves.

use super::distribution::LogLocationScale;
use super::likelihood::Parameters;
use super::region::{ConfidenceRegion, Quantity};
use super::study::Study;
use crate::lifetime::{CurvePoint, ExactLife, Lifetime, Method, Solver};
use crate::numeric::Progress;
use crate::sampling::Estimate;

/// The probabilities of failure whose quantiles get their own profile intervals. A curve's band is the envelope over
/// the parameters at the ends of all the intervals found, so between these points it is very slightly too narrow.
const PROFILE_PROBABILITIES: [f64; 11] = [1e-12, 1e-6, 1e-3, 0.01, 0.03, 0.1, 0.25, 0.5, 0.75, 0.95, 0.999];
/// The maximum number of the scenario's `times` that get their own profile intervals.
const MAX_PROFILED_TIMES: usize = 12;
/// The cap on reported values. In a report, infinity is reserved for an interval with no upper bound.
const MAX_REPORTED_VALUE: f64 = 1e300;

/// The fitted parameters, followed by the parameters at the ends of each profile interval found so far.
pub struct ConfidenceBands<'a> {
    region: ConfidenceRegion<'a>,
    study: &'a Study,
    parameters: Vec<Parameters>,
    /// The lifetime distribution under the mission for each entry of `parameters`.
    distributions: Vec<LogLocationScale>,
}

fn estimate_from_values(values: &mut dyn Iterator<Item = f64>) -> Estimate {
    let value = values.next().unwrap_or_default().min(MAX_REPORTED_VALUE);
    let (low, high) =
        values.fold((value, value), |(low, high), quantity| (low.min(quantity), high.max(quantity)));
    Estimate { value, low, high: high.min(MAX_REPORTED_VALUE) }
}

impl<'a> ConfidenceBands<'a> {
    pub fn new(region: ConfidenceRegion<'a>, study: &'a Study, fitted: Parameters) -> Self {
        Self { region, study, parameters: vec![fitted], distributions: vec![study.life(&fitted)] }
    }

    pub fn profile_interval(&mut self, quantity: Quantity) -> Estimate {
        for sign in [-1.0, 1.0] {
            let end = self.region.argmax(&|parameters| sign * quantity(parameters));
            self.distributions.push(self.study.life(&end));
            self.parameters.push(end);
        }
        estimate_from_values(&mut self.parameters.iter().map(quantity))
    }

    /// Returns the interval of `quantity`, which must be monotonic in a quantity already passed to `profile_interval`.
    pub fn envelope(&self, quantity: &dyn Fn(&LogLocationScale) -> f64) -> Estimate {
        estimate_from_values(&mut self.distributions.iter().map(quantity))
    }

    /// Computes the profile intervals needed for the mission's FIT rate and for the outputs that the solver asks for.
    pub fn compute_profiles(&mut self, solver: &Solver, progress: Progress) {
        let (study, requirement) = (self.study, solver.requirement);
        self.profile_interval(&|parameters| study.life(parameters).log_mean());
        for (done, probability) in PROFILE_PROBABILITIES
            .into_iter()
            .chain(requirement.map(|limit| limit.max_failure_probability()))
            .enumerate()
        {
            progress(done as f64 / PROFILE_PROBABILITIES.len() as f64);
            self.profile_interval(&|parameters| study.life(parameters).log_quantile(probability));
        }
        let requested_times =
            solver.times.iter().copied().filter(|&time| time > 0.0).take(MAX_PROFILED_TIMES);
        for time in
            requested_times.chain(requirement.map(|limit| limit.time)).chain([study.field_use.mission.years])
        {
            progress(1.0);
            self.profile_interval(&|parameters| study.life(parameters).standardise(time));
        }
    }

    /// Adds confidence intervals to the fitted MTTF, curves, percentiles and verdict.
    pub fn add_intervals(&self, Lifetime { mttf, curves, .. }: &mut Lifetime, solver: &Solver) {
        let failed = |time: f64| self.envelope(&|life| life.failed(time).value);
        let quantile = |probability: f64| self.envelope(&|life| libm::exp(life.log_quantile(probability)));
        *mttf = self.envelope(&|life| libm::exp(life.log_mean()));
        for point in
            curves.reliability.iter_mut().chain(&mut curves.reliability_at).filter(|point| point.time > 0.0)
        {
            let (time, reliability) = (point.time, self.envelope(&|life| life.at(point.time).0));
            *point = CurvePoint {
                failed: point.failed.map(|_| failed(time)),
                ..CurvePoint::new(time, reliability)
            };
        }
        for point in curves.tail.iter_mut().flatten() {
            *point = CurvePoint::new(point.time, failed(point.time));
        }
        for point in &mut curves.hazard {
            *point = CurvePoint::new(point.time, self.envelope(&|life| life.hazard(point.time)));
        }
        for percentile in &mut curves.percentiles {
            let Estimate { value, low, high } = quantile(percentile.percent / 100.0);
            (percentile.value, percentile.low, percentile.high) = (value, low, high);
        }
        curves.requirement = solver.requirement.map(|limit| {
            limit.verdict(
                failed(limit.time),
                self.distributions[0].at(limit.time).0,
                quantile(limit.max_failure_probability()),
                Method::Exact,
            )
        });
    }
}
