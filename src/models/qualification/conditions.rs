//! Tests grouped by stress condition (temperature and voltage): probability-plot points and separate fits.

use super::determined::try_fit;
use super::findings::{ConditionFindings, FailedBy};
use super::life_law::{Family, Life};
use super::likelihood::{Known, Parameters};
use super::stress_test::{Stress, StressTest};
use crate::fields::{Notice, NoticeCode, show, to_digits};
use crate::numeric::roots::falling_crossing;
use crate::physics::ZERO_CELSIUS;
use itertools::Itertools;
use ordered_float::OrderedFloat;

/// The maximum number of points plotted per condition.
const MOST_POINTS: usize = 200;
/// The minimum number of failures for a meaningful estimate of one condition's spread.
const LEAST_FAILURES: f64 = 3.0;
/// The nominal level of the likelihood-ratio test. With few failures the true false-alarm rate is somewhat higher.
const SIGNIFICANCE: f64 = 0.02;
/// The probabilities of failure at which a fitted line is evaluated.
pub const LINE_SHARES: [f64; 9] = [0.001, 0.003, 0.01, 0.03, 0.1, 0.25, 0.5, 0.9, 0.99];

pub struct Condition<'a> {
    family: Family,
    stress: Stress,
    tests: Vec<&'a StressTest>,
}

/// Groups the tests by temperature and voltage, hottest first.
pub fn conditions(family: Family, tests: &[StressTest]) -> Vec<Condition<'_>> {
    let key = |test: &&StressTest| [-test.stress.kelvin, -test.stress.volts].map(OrderedFloat);
    let sorted = tests.iter().sorted_by_key(key).collect_vec();
    let alike = sorted.chunk_by(|one, other| one.stress == other.stress);
    alike.map(|tests| Condition { family, stress: tests[0].stress, tests: tests.into() }).collect()
}

/// A fit to one condition's data alone.
struct OwnFit {
    life: Life,
    log_likelihood: f64,
    by_steepness: f64,
}

impl Condition<'_> {
    fn sum(&self, figure: fn(&StressTest) -> f64) -> f64 {
        self.tests.iter().map(|test| figure(test)).sum()
    }

    fn own_fit(&self, spread: Option<f64>) -> Option<OwnFit> {
        let known = Known { energy: Some(0.0), voltage_factor: Some(0.0), spread };
        let (likelihood, peak) =
            (self.sum(StressTest::failed) > 0.0).then(|| try_fit(self.family, &self.tests, known))??;
        let Parameters { intercept, spread, .. } = likelihood.parameters(&peak.point);
        let life = Life { family: self.family, location: intercept, spread };
        Some(OwnFit { life, log_likelihood: peak.slopes.value, by_steepness: peak.slopes.by_steepness })
    }

    fn own_spread(&self) -> Option<OwnFit> {
        self.own_fit(None).filter(|_| self.sum(StressTest::failed) >= LEAST_FAILURES)
    }

    /// Returns the Kaplan–Meier estimate. An exact failure time is plotted at mid-step, a read-out at the step's top.
    fn points(&self) -> Vec<FailedBy> {
        let failures = self
            .tests
            .iter()
            .flat_map(|test| &test.failures)
            .map(|own| (own.by, own.count, Some(own.after < own.by)));
        let survivors = self.tests.iter().map(|test| (test.hours, test.survivors(), None));
        let events = failures.chain(survivors).sorted_by_key(|event| OrderedFloat(event.0));
        let (mut at_risk, mut alive, mut points) = (self.sum(|test| test.units), 1.0, Vec::<FailedBy>::new());
        for (hours, count, is_read_out) in events {
            if let Some(is_read_out) = is_read_out {
                let before = alive;
                alive *= 1.0 - count / at_risk;
                points.pop_if(|last| is_read_out && last.hours == hours);
                let shown = if is_read_out && alive > 0.0 { alive } else { (before + alive) / 2.0 };
                points.push(FailedBy { hours, failed: 1.0 - shown });
            }
            at_risk -= count;
        }
        points.iter().step_by(points.len().div_ceil(MOST_POINTS).max(1)).copied().collect()
    }

    /// Returns this condition's results. `volts` is the reference voltage of the Arrhenius plot.
    pub fn findings(&self, fitted: &Parameters, volts: f64) -> ConditionFindings {
        let location = fitted.intercept + self.stress.log_life(fitted.acceleration);
        let life = Life { family: self.family, location, spread: fitted.spread };
        let on_line = |&failed: &f64| FailedBy { hours: libm::exp(life.log_quantile(failed)), failed };
        ConditionFindings {
            kelvin: self.stress.kelvin,
            volts: self.stress.volts,
            units: self.sum(|test| test.units),
            failures: self.sum(StressTest::failed),
            points: self.points(),
            line: LINE_SHARES.iter().map(on_line).collect(),
            median_hours: self.own_fit(Some(fitted.spread)).map(|own| libm::exp(own.life.log_quantile(0.5))),
            own_shape: self.own_spread().map(|own| self.family.parameter(own.life.spread)),
            voltage_acceleration: libm::exp(fitted.acceleration.voltage_factor * (self.stress.volts - volts)),
        }
    }
}

fn is_significant(log_likelihood_ratio: f64, freedom: usize) -> bool {
    (1e-6..1e300).contains(&log_likelihood_ratio)
        && statrs::function::gamma::gamma_ur(freedom as f64 / 2.0, log_likelihood_ratio) < SIGNIFICANCE
}

/// Returns a notice if a likelihood-ratio test rejects a common spread for all conditions, or the `given` spread.
pub fn shape_notice(conditions: &[Condition], given: Option<f64>) -> Option<Notice> {
    let own: Vec<(&Condition, OwnFit)> =
        conditions.iter().filter_map(|condition| Some((condition, condition.own_spread()?))).collect();
    let (family, guess) = own.first().map(|(condition, fit)| (condition.family, fit.life.spread))?;
    let sum_at = |spread: f64, figure: fn(OwnFit) -> f64| -> f64 {
        own.iter().map(|(condition, _)| condition.own_fit(Some(spread)).map_or(f64::NAN, figure)).sum()
    };
    let spreads = || own.iter().map(|(_, fit)| fit.life.spread);
    let (least, most) = (spreads().fold(guess, f64::min), spreads().fold(guess, f64::max));
    let slope = |spread: f64| sum_at(spread.clamp(least, most), |fit| -fit.by_steepness);
    let common = if most > 1.001 * least {
        falling_crossing(slope, 0.0, (least * most).sqrt()).clamp(least, most)
    } else {
        guess
    };
    let [apart, together] =
        [own.iter().map(|(_, fit)| fit.log_likelihood).sum(), sum_at(common, |fit| fit.log_likelihood)];
    let (name, shown) = (family.parameter_name(), |spread: f64| show(to_digits(family.parameter(spread), 3)));
    let message = if own.len() > 1 && is_significant(apart - together, own.len() - 1) {
        let at = |(condition, fit): &(&Condition, OwnFit)| {
            format!("{} at {} °C", shown(fit.life.spread), show(condition.stress.kelvin - ZERO_CELSIUS))
        };
        format!(
            "The shapes at different temperatures or voltages disagree by more than chance explains: the {name} is {}. \
             Another mechanism may be at work in some tests, and then one fit does not carry over to the mission.",
            own.iter().take(6).map(at).collect::<Vec<_>>().join(", ")
        )
    } else {
        let given =
            given.filter(|&given| is_significant(together - sum_at(given, |fit| fit.log_likelihood), 1))?;
        format!(
            "The failure times disagree with a {name} of {} by more than chance explains. By themselves they give {}.",
            shown(given),
            shown(common)
        )
    };
    Some(Notice::new(NoticeCode::ShapesDisagree, message).about("life"))
}
