//! Confidence intervals and bands for the fitted lifetime and its curves.

use super::life_law::Life;
use super::likelihood::Parameters;
use super::region::{Figure, Region};
use super::study::Study;
use crate::lifetime::{CurvePoint, ExactLife, Lifetime, Method, Solver};
use crate::numeric::Progress;
use crate::sampling::Estimate;

/// The probabilities of failure whose quantiles get their own profile intervals. A curve's band is the envelope over
/// the parameters at the ends of all the intervals found, so between these points it is very slightly too narrow.
const SHARES: [f64; 11] = [1e-12, 1e-6, 1e-3, 0.01, 0.03, 0.1, 0.25, 0.5, 0.75, 0.95, 0.999];
/// The maximum number of the scenario's `times` that get their own profile intervals.
const MOST_EXACT_TIMES: usize = 12;
/// The cap on reported values. In a report, infinity is reserved for an interval with no upper bound.
const LARGEST: f64 = 1e300;

/// The fitted parameters, followed by the parameters at the ends of each profile interval found so far.
pub struct Bands<'a> {
    region: Region<'a>,
    study: &'a Study,
    parameters: Vec<Parameters>,
    /// The lifetime distribution under the mission for each entry of `parameters`.
    lives: Vec<Life>,
}

fn range(figures: &mut dyn Iterator<Item = f64>) -> Estimate {
    let value = figures.next().unwrap_or_default().min(LARGEST);
    let (low, high) = figures.fold((value, value), |(low, high), figure| (low.min(figure), high.max(figure)));
    Estimate { value, low, high: high.min(LARGEST) }
}

impl<'a> Bands<'a> {
    pub fn new(region: Region<'a>, study: &'a Study, fitted: Parameters) -> Self {
        Self { region, study, parameters: vec![fitted], lives: vec![study.life(&fitted)] }
    }

    pub fn interval(&mut self, figure: Figure) -> Estimate {
        for sign in [-1.0, 1.0] {
            let end = self.region.greatest(&|parameters| sign * figure(parameters));
            self.lives.push(self.study.life(&end));
            self.parameters.push(end);
        }
        range(&mut self.parameters.iter().map(figure))
    }

    /// Returns the interval of `figure`, which must be monotonic in a quantity already passed to `interval`.
    pub fn of_life(&self, figure: &dyn Fn(&Life) -> f64) -> Estimate {
        range(&mut self.lives.iter().map(figure))
    }

    /// Computes the profile intervals needed for the mission's FIT rate and for the outputs that the solver asks for.
    pub fn explore(&mut self, solver: &Solver, progress: Progress) {
        let (study, requirement) = (self.study, solver.requirement);
        self.interval(&|parameters| study.life(parameters).log_mean());
        for (done, share) in SHARES.into_iter().chain(requirement.map(|limit| limit.share())).enumerate() {
            progress(done as f64 / SHARES.len() as f64);
            self.interval(&|parameters| study.life(parameters).log_quantile(share));
        }
        let asked = solver.times.iter().copied().filter(|&time| time > 0.0).take(MOST_EXACT_TIMES);
        for time in asked.chain(requirement.map(|limit| limit.time)).chain([study.field_use.mission.years]) {
            progress(1.0);
            self.interval(&|parameters| study.life(parameters).standard(time));
        }
    }

    /// Adds confidence intervals to the fitted MTTF, curves, percentiles and verdict.
    pub fn widen(&self, Lifetime { mttf, curves, .. }: &mut Lifetime, solver: &Solver) {
        let failed = |time: f64| self.of_life(&|life| life.failed(time).value);
        let time_of = |share: f64| self.of_life(&|life| libm::exp(life.log_quantile(share)));
        *mttf = self.of_life(&|life| libm::exp(life.log_mean()));
        for point in
            curves.reliability.iter_mut().chain(&mut curves.reliability_at).filter(|point| point.time > 0.0)
        {
            let (time, alive) = (point.time, self.of_life(&|life| life.at(point.time).0));
            *point =
                CurvePoint { failed: point.failed.map(|_| failed(time)), ..CurvePoint::new(time, alive) };
        }
        for point in curves.tail.iter_mut().flatten() {
            *point = CurvePoint::new(point.time, failed(point.time));
        }
        for point in &mut curves.hazard {
            *point = CurvePoint::new(point.time, self.of_life(&|life| life.hazard(point.time)));
        }
        for percentile in &mut curves.percentiles {
            let Estimate { value, low, high } = time_of(percentile.percent / 100.0);
            (percentile.value, percentile.low, percentile.high) = (value, low, high);
        }
        curves.requirement = solver.requirement.map(|limit| {
            limit.verdict(
                failed(limit.time),
                self.lives[0].at(limit.time).0,
                time_of(limit.share()),
                Method::Exact,
            )
        });
    }
}
