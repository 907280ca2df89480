//! Maximises the likelihood, or reports which parameter the data cannot identify.

use super::life_law::Family;
use super::likelihood::{Known, Likelihood, Peak};
use super::stress_test::{Stress, StressTest};
use crate::fields::Problems;

pub const ENERGY: &str = "acceleration.activationEnergyEv";
pub const VOLTAGE_FACTOR: &str = "acceleration.voltageFactor";
/// The plausible range of the spread, which corresponds to Weibull shapes from 100 down to 0.05.
const SPREADS: std::ops::RangeInclusive<f64> = 0.01..=20.0;

fn undetermined(path: &str, reason: &str) -> Problems {
    Problems::one(path, format!("These tests cannot determine it: {reason}. Give it."))
}

pub fn undetermined_spread(family: Family) -> Problems {
    let reason = "that takes more failures, at different times in one test";
    undetermined(&format!("life.{}", family.parameter_name()), reason)
}

/// Returns whether the voltage and 1/T are collinear, so that their effects are confounded.
fn are_in_step(stresses: &[Stress]) -> bool {
    let first = stresses[0];
    let from_first = |stress: &Stress| [first.kelvin / stress.kelvin - 1.0, stress.volts - first.volts];
    let [heat, volts] = stresses.iter().map(from_first).find(|[heat, _]| *heat != 0.0).unwrap_or_default();
    stresses
        .iter()
        .map(from_first)
        .all(|[own_heat, own_volts]| (own_heat * volts - own_volts * heat).abs() < 1e-9)
}

fn check_stresses(tests: &[&StressTest], known: Known) -> Result<(), Problems> {
    let failing: Vec<Stress> =
        tests.iter().filter(|test| test.failed() > 0.0).map(|test| test.stress).collect();
    let mut problems = Problems::default();
    if known.energy.is_none() && failing.iter().all(|stress| (stress.kelvin - failing[0].kelvin).abs() < 0.2)
    {
        problems = undetermined(ENERGY, "that takes failures at two temperatures or more");
    }
    if known.voltage_factor.is_none() && failing.iter().all(|stress| stress.volts == failing[0].volts) {
        problems.0.extend(undetermined(VOLTAGE_FACTOR, "that takes failures at two voltages or more").0);
    }
    if problems.is_empty() && known.energy.or(known.voltage_factor).is_none() && are_in_step(&failing) {
        let reason = "the voltage changes only together with the temperature, so it cannot be told from activationEnergyEv";
        problems = undetermined(VOLTAGE_FACTOR, reason);
    }
    if problems.is_empty() { Ok(()) } else { Err(problems) }
}

/// Returns `None` if the likelihood has no maximum, or if the fitted spread is implausible.
pub fn try_fit(family: Family, tests: &[&StressTest], known: Known) -> Option<(Likelihood, Peak)> {
    let likelihood = Likelihood::new(family, tests, known);
    let peak =
        likelihood.peak().filter(|peak| SPREADS.contains(&likelihood.parameters(&peak.point).spread))?;
    Some((likelihood, peak))
}

/// Fits the model, or explains why it cannot be fitted. The `tests` must contain at least one failure.
pub fn fit(family: Family, tests: &[&StressTest], known: Known) -> Result<(Likelihood, Peak), Problems> {
    check_stresses(tests, known)?;
    try_fit(family, tests, known).ok_or_else(|| {
        // Fix the unknowns one after another, and report the one whose fixing makes the fit succeed.
        let with_spread = Known { spread: known.spread.or(Some(1.0)), ..known };
        let with_factor = Known { voltage_factor: known.voltage_factor.or(Some(0.0)), ..with_spread };
        let with_energy = Known { energy: known.energy.or(Some(0.7)), ..with_factor };
        let fits = |known: Known| try_fit(family, tests, known).is_some();
        let reason = "where every unit failed before its first read-out, the life could be any shorter";
        if fits(with_spread) {
            undetermined_spread(family)
        } else if fits(with_factor) {
            undetermined(VOLTAGE_FACTOR, reason)
        } else if fits(with_energy) {
            undetermined(ENERGY, reason)
        } else {
            let message = "No life can be fitted. Some unit must be seen working, and the acceleration and the life law must be near the data.";
            Problems::one("tests", message)
        }
    })
}
