//! The results common to a bound from counts and a fit to failure times.

use super::distribution::{Family, LogLocationScale};
use super::findings::{QualificationFindings, TestFindings};
use super::likelihood::Parameters;
use super::stress_test::StressTest;
use super::study::{Study, check_magnitude};
use crate::fields::{Notice, NoticeCode, Problems, format_number, round_to_digits};
use crate::lifetime::{EXACT_ERROR, Lifetime, Solver, exact_curves};
use crate::physics::HOURS_IN_YEAR;
use crate::sampling::Estimate;
use serde_json::{Map, Value};

/// One FIT is one failure in this many device-hours.
pub const FIT_HOURS: f64 = 1e9;

#[derive(Clone)]
pub struct Solution {
    pub lifetime: Lifetime,
    pub findings: QualificationFindings,
    pub notices: Vec<Notice>,
}

/// Builds a JSON object from the `fields` that are not null.
fn json_object(fields: &[(&str, Value)]) -> Value {
    let mut object = Map::new();
    for (key, value) in fields.iter().filter(|(_, value)| !value.is_null()) {
        object.insert(key.to_string(), value.clone());
    }
    object.into()
}

impl Study {
    fn calibration_source(&self) -> String {
        let sum = |quantity: fn(&StressTest) -> f64| self.tests.iter().map(quantity).sum::<f64>();
        let tested = format!(
            "{} of {} units failed",
            format_number(sum(StressTest::failure_count)),
            format_number(sum(|test| test.units))
        );
        match self.bound_confidence {
            Some(confidence) => {
                format!(
                    "stress tests in which {tested}, at {}% confidence",
                    format_number(100.0 * confidence)
                )
            }
            None => {
                format!("the best fit to stress tests in which {tested}, without that fit's own uncertainty")
            }
        }
    }

    /// Returns the calibration fields for a `chip`. The dominant mode is the reference, and so sets the default supply.
    fn chip_calibration(
        &self,
        &Parameters { intercept, acceleration, spread }: &Parameters,
        covered_years: f64,
    ) -> Value {
        let reference = self.field_use.dominant_stress(acceleration);
        let hours = LogLocationScale {
            family: self.family,
            location: intercept + reference.log_life(acceleration),
            spread,
        };
        let rounded = |quantity: f64| Value::from(round_to_digits(quantity, 7));
        let volts = Some(reference.volts).filter(|_| acceleration.voltage_factor != 0.0);
        let calibration = [
            ("mttf", rounded(libm::exp(hours.log_mean()) / HOURS_IN_YEAR)),
            ("kelvin", reference.kelvin.into()),
            ("volts", volts.into()),
            ("source", self.calibration_source().into()),
            ("bound", self.bound_confidence.is_some().into()),
            (
                "testedHours",
                rounded(covered_years / self.field_use.years_per_test_hour(acceleration, reference)),
            ),
        ];
        let constants = [
            ("activationEnergyEv", rounded(acceleration.energy)),
            ("voltageFactor", rounded(acceleration.voltage_factor)),
        ];
        json_object(&[
            ("mechanisms", Value::Array(vec!["arrhenius".into()])),
            ("constants", json_object(&[("arrhenius", json_object(&constants))])),
            ("shape", rounded(1.0 / spread)),
            ("calibration", json_object(&calibration)),
        ])
    }

    /// Returns the results for `parameters`, ignoring their uncertainty. The caller fills in the FIT rate.
    pub fn solution(&self, parameters: &Parameters, solver: &Solver) -> Result<Solution, Problems> {
        let (life, acceleration) = (self.life(parameters), parameters.acceleration);
        let test = |(test, years_per_test_hour): (&StressTest, f64)| TestFindings {
            name: test.name.clone(),
            kelvin: test.stress.kelvin,
            hours: test.hours,
            acceleration: years_per_test_hour * self.field_use.powered_hours_per_year(),
            years: years_per_test_hour * test.max_observed_age(),
        };
        let tests: Vec<TestFindings> =
            self.tests.iter().zip(self.years_per_test_hour(acceleration)?).map(test).collect();
        let covered_years = tests.iter().map(|test| test.years).fold(0.0, f64::max);
        let (mean, median) = (
            check_magnitude(libm::exp(life.log_mean()))?,
            check_magnitude(libm::exp(life.log_quantile(0.5)))?,
        );
        let findings = QualificationFindings {
            fit: 0.0,
            fit_interval: [0.0; 2],
            covered_years,
            covers_mission: covered_years >= self.field_use.mission.years * (1.0 - EXACT_ERROR),
            mission: self.field_use.findings(acceleration, self.tests[0].stress),
            tests,
            units_needed: None,
            estimates: None,
            conditions: Vec::new(),
            mission_line: Vec::new(),
            arrhenius: Vec::new(),
            for_chip: (self.family == Family::Weibull)
                .then(|| self.chip_calibration(parameters, covered_years)),
        };
        Ok(Solution {
            notices: Vec::from_iter(extrapolation_notice(&findings, mean, solver)),
            lifetime: Lifetime::exact(
                Estimate { value: mean, low: mean, high: mean },
                exact_curves(&life, median, solver),
            ),
            findings,
        })
    }
}

fn extrapolation_notice(findings: &QualificationFindings, mean: f64, solver: &Solver) -> Option<Notice> {
    let covered = findings.covered_years;
    let ages = [
        ("the mission's end", findings.mission.years),
        ("the requirement", solver.requirement.map_or(0.0, |requirement| requirement.time)),
        ("some of the times", solver.times.iter().copied().fold(0.0, f64::max)),
        ("the mean life", mean),
    ];
    let beyond: Vec<&str> =
        ages.iter().filter(|age| age.1 > covered * (1.0 + EXACT_ERROR)).map(|age| age.0).collect();
    let listed = match beyond.split_last()? {
        (last, []) => last.to_string(),
        (last, others) => format!("{} and {last}", others.join(", ")),
    };
    let message = format!(
        "The tests covered an age of {} years. What is said of {listed} lies beyond that: \
         it is an extrapolation by the life law, and blind to any wear-out that sets in later.",
        format_number(round_to_digits(covered, 3))
    );
    Some(Notice::new(NoticeCode::BeyondTests, message))
}
