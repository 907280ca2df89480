//! Maximises the likelihood, or reports which parameter the data cannot identify.

use super::distribution::Family;
use super::likelihood::{KnownParameters, Likelihood, Mle};
use super::stress_test::{Stress, StressTest};
use crate::fields::Problems;

pub const ENERGY_PATH: &str = "acceleration.activationEnergyEv";
pub const VOLTAGE_FACTOR_PATH: &str = "acceleration.voltageFactor";
/// The plausible range of the spread, which corresponds to Weibull shapes from 100 down to 0.05.
const PLAUSIBLE_SPREADS: std::ops::RangeInclusive<f64> = 0.01..=20.0;

fn unidentifiable(path: &str, reason: &str) -> Problems {
    Problems::one(path, format!("These tests cannot determine it: {reason}. Give it."))
}

pub fn unidentifiable_spread(family: Family) -> Problems {
    let reason = "that takes more failures, at different times in one test";
    unidentifiable(&format!("life.{}", family.parameter_name()), reason)
}

/// Returns whether the voltage and 1/T are collinear, so that their effects are confounded.
fn are_collinear(stresses: &[Stress]) -> bool {
    let first = stresses[0];
    let offset = |stress: &Stress| [first.kelvin / stress.kelvin - 1.0, stress.volts - first.volts];
    let [thermal, volts] =
        stresses.iter().map(offset).find(|[thermal, _]| *thermal != 0.0).unwrap_or_default();
    stresses
        .iter()
        .map(offset)
        .all(|[other_thermal, other_volts]| (other_thermal * volts - other_volts * thermal).abs() < 1e-9)
}

fn check_stresses(tests: &[&StressTest], known: KnownParameters) -> Result<(), Problems> {
    let failing: Vec<Stress> =
        tests.iter().filter(|test| test.failure_count() > 0.0).map(|test| test.stress).collect();
    let mut problems = Problems::default();
    if known.energy.is_none() && failing.iter().all(|stress| (stress.kelvin - failing[0].kelvin).abs() < 0.2)
    {
        problems = unidentifiable(ENERGY_PATH, "that takes failures at two temperatures or more");
    }
    if known.voltage_factor.is_none() && failing.iter().all(|stress| stress.volts == failing[0].volts) {
        problems
            .0
            .extend(unidentifiable(VOLTAGE_FACTOR_PATH, "that takes failures at two voltages or more").0);
    }
    if problems.is_empty() && known.energy.or(known.voltage_factor).is_none() && are_collinear(&failing) {
        let reason = "the voltage changes only together with the temperature, so it cannot be told from activationEnergyEv";
        problems = unidentifiable(VOLTAGE_FACTOR_PATH, reason);
    }
    if problems.is_empty() { Ok(()) } else { Err(problems) }
}

/// Returns `None` if the likelihood has no maximum, or if the fitted spread is implausible.
pub fn try_fit(family: Family, tests: &[&StressTest], known: KnownParameters) -> Option<(Likelihood, Mle)> {
    let likelihood = Likelihood::new(family, tests, known);
    let mle = likelihood
        .maximise()
        .filter(|mle| PLAUSIBLE_SPREADS.contains(&likelihood.parameters(&mle.point).spread))?;
    Some((likelihood, mle))
}

/// Fits the model, or explains why it cannot be fitted. The `tests` must contain at least one failure.
pub fn fit(
    family: Family,
    tests: &[&StressTest],
    known: KnownParameters,
) -> Result<(Likelihood, Mle), Problems> {
    check_stresses(tests, known)?;
    try_fit(family, tests, known).ok_or_else(|| {
        // Fix the unknowns one after another, and report the one whose fixing makes the fit succeed.
        let with_spread = KnownParameters { spread: known.spread.or(Some(1.0)), ..known };
        let with_factor = KnownParameters { voltage_factor: known.voltage_factor.or(Some(0.0)), ..with_spread };
        let with_energy = KnownParameters { energy: known.energy.or(Some(0.7)), ..with_factor };
        let fits = |known: KnownParameters| try_fit(family, tests, known).is_some();
        let reason = "where every unit failed before its first read-out, the life could be any shorter";
        if fits(with_spread) {
            unidentifiable_spread(family)
        } else if fits(with_factor) {
            unidentifiable(VOLTAGE_FACTOR_PATH, reason)
        } else if fits(with_energy) {
            unidentifiable(ENERGY_PATH, reason)
        } else {
            let message = "No life can be fitted. Some unit must be seen working, and the acceleration and the life law must be near the data.";
            Problems::one("tests", message)
        }
    })
}
