//! Tests grouped by stress condition (temperature and voltage): probability-plot points and separate fits.

use super::distribution::{Family, LogLocationScale};
use super::findings::{ConditionFindings, FailedBy};
use super::identifiability::try_fit;
use super::likelihood::{KnownParameters, Parameters};
use super::stress_test::{Stress, StressTest};
use crate::fields::{Notice, NoticeCode, format_number, round_to_digits};
use crate::numeric::roots::find_root_decreasing;
use crate::physics::ZERO_CELSIUS;
use itertools::Itertools;
use ordered_float::OrderedFloat;

/// The maximum number of points plotted per condition.
const MAX_POINTS: usize = 200;
/// The minimum number of failures for a meaningful estimate of one condition's spread.
const MIN_FAILURES: f64 = 3.0;
/// The nominal level of the likelihood-ratio test. With few failures the true false-alarm rate is somewhat higher.
const SIGNIFICANCE: f64 = 0.02;
/// The probabilities of failure at which a fitted line is evaluated.
pub const LINE_PROBABILITIES: [f64; 9] = [0.001, 0.003, 0.01, 0.03, 0.1, 0.25, 0.5, 0.9, 0.99];

pub struct Condition<'a> {
    family: Family,
    stress: Stress,
    tests: Vec<&'a StressTest>,
}

/// Groups the tests by temperature and voltage, hottest first.
pub fn group_by_condition(family: Family, tests: &[StressTest]) -> Vec<Condition<'_>> {
    let key = |test: &&StressTest| [-test.stress.kelvin, -test.stress.volts].map(OrderedFloat);
    let sorted = tests.iter().sorted_by_key(key).collect_vec();
    let groups = sorted.chunk_by(|one, other| one.stress == other.stress);
    groups.map(|tests| Condition { family, stress: tests[0].stress, tests: tests.into() }).collect()
}

/// A fit to one condition's data alone.
struct ConditionFit {
    life: LogLocationScale,
    log_likelihood: f64,
    inverse_spread_derivative: f64,
}

impl Condition<'_> {
    fn sum(&self, quantity: fn(&StressTest) -> f64) -> f64 {
        self.tests.iter().map(|test| quantity(test)).sum()
    }

    fn fit(&self, spread: Option<f64>) -> Option<ConditionFit> {
        let known = KnownParameters { energy: Some(0.0), voltage_factor: Some(0.0), spread };
        let (likelihood, mle) = (self.sum(StressTest::failure_count) > 0.0)
            .then(|| try_fit(self.family, &self.tests, known))??;
        let Parameters { intercept, spread, .. } = likelihood.parameters(&mle.point);
        let life = LogLocationScale { family: self.family, location: intercept, spread };
        Some(ConditionFit {
            life,
            log_likelihood: mle.evaluation.value,
            inverse_spread_derivative: mle.evaluation.inverse_spread_derivative,
        })
    }

    fn fit_spread(&self) -> Option<ConditionFit> {
        self.fit(None).filter(|_| self.sum(StressTest::failure_count) >= MIN_FAILURES)
    }

    /// Returns the Kaplan–Meier estimate. An exact failure time is plotted at mid-step, a read-out at the step's top.
    fn kaplan_meier(&self) -> Vec<FailedBy> {
        let failures = self
            .tests
            .iter()
            .flat_map(|test| &test.failures)
            .map(|own| (own.end, own.count, Some(own.start < own.end)));
        let survivors = self.tests.iter().map(|test| (test.hours, test.survivors(), None));
        let events = failures.chain(survivors).sorted_by_key(|event| OrderedFloat(event.0));
        let (mut at_risk, mut survival, mut points) =
            (self.sum(|test| test.units), 1.0, Vec::<FailedBy>::new());
        for (hours, count, is_read_out) in events {
            if let Some(is_read_out) = is_read_out {
                let previous = survival;
                survival *= 1.0 - count / at_risk;
                points.pop_if(|last| is_read_out && last.hours == hours);
                let shown =
                    if is_read_out && survival > 0.0 { survival } else { (previous + survival) / 2.0 };
                points.push(FailedBy { hours, failed: 1.0 - shown });
            }
            at_risk -= count;
        }
        points.iter().step_by(points.len().div_ceil(MAX_POINTS).max(1)).copied().collect()
    }

    /// Returns this condition's results. `volts` is the reference voltage of the Arrhenius plot.
    pub fn findings(&self, fitted: &Parameters, volts: f64) -> ConditionFindings {
        let location = fitted.intercept + self.stress.log_life(fitted.acceleration);
        let life = LogLocationScale { family: self.family, location, spread: fitted.spread };
        let line_point = |&failed: &f64| FailedBy { hours: libm::exp(life.log_quantile(failed)), failed };
        ConditionFindings {
            kelvin: self.stress.kelvin,
            volts: self.stress.volts,
            units: self.sum(|test| test.units),
            failures: self.sum(StressTest::failure_count),
            points: self.kaplan_meier(),
            line: LINE_PROBABILITIES.iter().map(line_point).collect(),
            median_hours: self.fit(Some(fitted.spread)).map(|own| libm::exp(own.life.log_quantile(0.5))),
            own_shape: self.fit_spread().map(|own| self.family.shape_parameter(own.life.spread)),
            voltage_acceleration: libm::exp(fitted.acceleration.voltage_factor * (self.stress.volts - volts)),
        }
    }
}

fn is_significant(log_likelihood_ratio: f64, degrees_of_freedom: usize) -> bool {
    (1e-6..1e300).contains(&log_likelihood_ratio)
        && statrs::function::gamma::gamma_ur(degrees_of_freedom as f64 / 2.0, log_likelihood_ratio)
            < SIGNIFICANCE
}

/// Returns a notice if a likelihood-ratio test rejects a common spread for all conditions, or the `given` spread.
pub fn shape_notice(conditions: &[Condition], given: Option<f64>) -> Option<Notice> {
    let own: Vec<(&Condition, ConditionFit)> =
        conditions.iter().filter_map(|condition| Some((condition, condition.fit_spread()?))).collect();
    let (family, guess) = own.first().map(|(condition, fit)| (condition.family, fit.life.spread))?;
    let sum_at = |spread: f64, quantity: fn(ConditionFit) -> f64| -> f64 {
        own.iter().map(|(condition, _)| condition.fit(Some(spread)).map_or(f64::NAN, quantity)).sum()
    };
    let spreads = || own.iter().map(|(_, fit)| fit.life.spread);
    let (min, max) = (spreads().fold(guess, f64::min), spreads().fold(guess, f64::max));
    let slope = |spread: f64| sum_at(spread.clamp(min, max), |fit| -fit.inverse_spread_derivative);
    let common = if max > 1.001 * min {
        find_root_decreasing(slope, 0.0, (min * max).sqrt()).clamp(min, max)
    } else {
        guess
    };
    let [separate_log_likelihood, pooled_log_likelihood] =
        [own.iter().map(|(_, fit)| fit.log_likelihood).sum(), sum_at(common, |fit| fit.log_likelihood)];
    let (name, shown) = (family.parameter_name(), |spread: f64| {
        format_number(round_to_digits(family.shape_parameter(spread), 3))
    });
    let message = if own.len() > 1
        && is_significant(separate_log_likelihood - pooled_log_likelihood, own.len() - 1)
    {
        let at = |(condition, fit): &(&Condition, ConditionFit)| {
            format!(
                "{} at {} °C",
                shown(fit.life.spread),
                format_number(condition.stress.kelvin - ZERO_CELSIUS)
            )
        };
        format!(
            "The shapes at different temperatures or voltages disagree by more than chance explains: the {name} is {}. \
             Another mechanism may be at work in some tests, and then one fit does not carry over to the mission.",
            own.iter().take(6).map(at).collect::<Vec<_>>().join(", ")
        )
    } else {
        let given = given.filter(|&given| {
            is_significant(pooled_log_likelihood - sum_at(given, |fit| fit.log_likelihood), 1)
        })?;
        format!(
            "The failure times disagree with a {name} of {} by more than chance explains. By themselves they give {}.",
            shown(given),
            shown(common)
        )
    };
    Some(Notice::new(NoticeCode::ShapesDisagree, message).at_path("life"))
}
