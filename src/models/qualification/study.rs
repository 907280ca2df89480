//! The validated inputs: tests, mission and known parameters.

use super::distribution::{Family, LogLocationScale};
use super::field_use::FieldUse;
use super::fields::{LifeInput, MAX_FAILURES, QualificationScenario};
use super::identifiability::{ENERGY_PATH, VOLTAGE_FACTOR_PATH};
use super::likelihood::{KnownParameters, Parameters};
use super::stress_test::{Stress, StressTest};
use crate::fields::{Diagnostics, Input, Problems, Refused, format_integer};
use crate::models::mission::Mission;
use crate::physics::mechanisms::Arrhenius;

/// Years of use per test hour, and lifetimes in years, are rejected above this value or below its reciprocal.
const MAX_MAGNITUDE: f64 = 1e30;

pub struct Study {
    pub tests: Vec<StressTest>,
    pub field_use: FieldUse,
    pub family: Family,
    pub known: KnownParameters,
    /// The confidence level of the bound from counts. `None` if there are failure times to fit.
    pub bound_confidence: Option<f64>,
}

/// Returns γ: 0 if all voltages are equal, and `None` if it is to be fitted. `volts` covers every test and mode.
fn read_voltage_factor(
    input: &Input<Option<f64>>,
    volts: &[&Input<Option<f64>>],
    diagnostics: &mut Diagnostics,
) -> Result<Option<f64>, Refused> {
    let given: Vec<f64> = volts.iter().filter_map(|volts| volts.value().ok()?).collect();
    if given.iter().all(|&volts| volts == given[0]) {
        return Ok(Some(0.0));
    }
    let factor = input.value()?;
    for missing in volts.iter().filter(|volts| !volts.is_given() && factor != Some(0.0)) {
        diagnostics.refuse(missing, "Missing. The voltages differ, so every test and every mode needs one.");
    }
    Ok(factor)
}

fn read_life(input: &LifeInput) -> Result<(Family, Option<f64>), Refused> {
    Ok(match input {
        LifeInput::Exponential(_) => (Family::Weibull, Some(1.0)),
        LifeInput::Weibull(life) => (Family::Weibull, life.shape.value()?.map(|shape| 1.0 / shape)),
        LifeInput::Lognormal(life) => (Family::Lognormal, life.sigma.value()?),
    })
}

impl Study {
    pub fn read(scenario: &QualificationScenario, diagnostics: &mut Diagnostics) -> Result<Self, Refused> {
        let mission = scenario.mission.get().and_then(|input| {
            let modes = input.modes.entries()?;
            let times: Vec<_> = modes.iter().map(|mode| &mode.time).collect();
            Ok((Mission::read(&input.length, &times, diagnostics)?, modes))
        });
        let inputs = scenario.tests.entries()?;
        let tests: Vec<_> =
            inputs.iter().zip(1..).map(|(test, row)| StressTest::read(test, row, diagnostics)).collect();
        let (tests, (mission, modes)) = (tests.into_iter().collect::<Result<Vec<_>, _>>()?, mission?);
        let mut stresses = Vec::new();
        for mode in &modes {
            stresses.push(Stress { kelvin: mode.kelvin.value()?, volts: mode.volts.value()?.unwrap_or(0.0) });
        }
        let volts: Vec<_> =
            inputs.iter().map(|test| &test.volts).chain(modes.iter().map(|mode| &mode.volts)).collect();
        let (acceleration, (family, spread)) =
            (scenario.acceleration.get()?, read_life(scenario.life.get()?)?);
        let voltage_factor = read_voltage_factor(&acceleration.voltage_factor, &volts, diagnostics)?;
        let timed_failures: usize = tests.iter().map(|test| test.timed_failures).sum();
        if timed_failures > MAX_FAILURES {
            let [timed_failures, max] =
                [timed_failures, MAX_FAILURES].map(|count| format_integer(count as u64));
            diagnostics.refuse(
                &scenario.tests,
                format!("There are {timed_failures} failure times, and the limit is {max}."),
            );
        }
        let study = Self {
            tests,
            field_use: FieldUse { mission, stresses },
            family,
            known: KnownParameters { energy: acceleration.energy.value()?, voltage_factor, spread },
            bound_confidence: Some(scenario.confidence.value_if(timed_failures == 0)?)
                .filter(|_| timed_failures == 0),
        };
        if timed_failures == 0 {
            study.check_counts(&mut diagnostics.problems);
        }
        Ok(study)
    }

    fn check_counts(&self, problems: &mut Problems) {
        let missing =
            "Missing. Counts of failures cannot determine it. Give it, or give the times of the failures.";
        if self.known.energy.is_none() {
            problems.add(ENERGY_PATH, missing);
        }
        if self.known.voltage_factor.is_none() {
            problems.add(VOLTAGE_FACTOR_PATH, format!("{missing} It matters because the voltages differ."));
        }
        if self.family == Family::Lognormal {
            problems.add("life.kind", "A lognormal life needs the times of the failures. Counts bound only a Weibull or exponential one.");
        } else if self.known.spread.is_none() {
            problems.add("life.shape", missing);
        }
        if self.tests.iter().all(|test| test.survivors() == 0.0) {
            problems.add("tests", "Every unit failed, so the life could be any shorter than the tests. Give the times of the failures.");
        }
        if self.tests.iter().map(StressTest::failure_count).sum::<f64>() > 1e9 {
            problems.add("tests", "There are over 1e9 failures in all, which is the limit.");
        }
    }

    /// Returns the lifetime distribution under the mission, in calendar years.
    pub fn life(&self, &Parameters { intercept, acceleration, spread }: &Parameters) -> LogLocationScale {
        LogLocationScale {
            family: self.family,
            location: intercept + self.field_use.log_years_per_hour(acceleration),
            spread,
        }
    }

    /// Returns, for each test, the calendar years of the mission that are equivalent to one test hour.
    pub fn years_per_test_hour(&self, acceleration: Arrhenius) -> Result<Vec<f64>, Problems> {
        let years =
            self.tests.iter().map(|test| self.field_use.years_per_test_hour(acceleration, test.stress));
        years.map(check_magnitude).collect()
    }
}

pub fn check_magnitude(value: f64) -> Result<f64, Problems> {
    if (1.0 / MAX_MAGNITUDE..=MAX_MAGNITUDE).contains(&value) {
        return Ok(value);
    }
    let message = "The tests and the mission would differ over 1e30 times in their wear, or the life would be as far from a \
                   year. Check the temperatures and the voltages, and the constants if they are given.";
    Err(Problems::one("acceleration", message))
}
