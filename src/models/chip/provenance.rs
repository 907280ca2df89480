//! Reports the calibration on which a chip's lifetime is based.

use crate::fields::{Notice, NoticeCode, Refused, format_number, round_to_digits};
use crate::lifetime::Requirement;
use crate::models::die::{PhysicsInput, WearModel};
use crate::physics::HOURS_IN_YEAR;
use serde::Serialize;

/// The reference lifetime, from which the chip's lifetime is scaled.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct CalibrationFindings {
    /// The reference MTTF, in years.
    pub mttf: f64,
    /// The reference temperature.
    pub kelvin: f64,
    /// Whether the reference MTTF is the default, which is a convention rather than a measurement.
    pub is_default: bool,
    /// The source given in the scenario.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<String>,
    /// The age at which the fastest-wearing block reaches the wear of `calibration.testedHours`, if that is given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub covered_years: Option<f64>,
}

pub struct Provenance {
    findings: CalibrationFindings,
    tested_hours: Option<f64>,
    pub is_lower_bound: bool,
}

impl Provenance {
    /// Returns `None` if no mechanism uses the calibration.
    pub fn read(physics: &PhysicsInput) -> Result<Option<Self>, Refused> {
        if !physics.uses_calibration()? {
            return Ok(None);
        }
        let input = physics.calibration.get()?;
        let findings = CalibrationFindings {
            mttf: input.mttf.value()?,
            kelvin: input.kelvin.value()?,
            is_default: !input.mttf.is_given(),
            source: input.source.value()?.filter(|source| !source.is_empty()),
            covered_years: None,
        };
        Ok(Some(Self {
            findings,
            tested_hours: input.tested_hours.value()?,
            is_lower_bound: input.bound.value()?,
        }))
    }

    /// `rates` has the rate of every block under every mechanism.
    pub fn findings(&self, wear: &WearModel, rates: &[f64]) -> CalibrationFindings {
        let blocks =
            rates.chunks(wear.mechanism_count()).zip(&wear.base_rates).filter(|(_, base)| **base > 0.0);
        let acceleration_factors = blocks.flat_map(|(block_rates, base)| {
            block_rates[..wear.causes.len()].iter().map(move |rate| rate / base)
        });
        let max_acceleration = acceleration_factors.fold(0.0, f64::max);
        let covered_years = self.tested_hours.map(|hours| hours / HOURS_IN_YEAR / max_acceleration);
        CalibrationFindings {
            covered_years: covered_years.filter(|years| years.is_finite()),
            ..self.findings.clone()
        }
    }
}

impl CalibrationFindings {
    pub(super) fn notice(&self, requirement: Option<Requirement>) -> Option<Notice> {
        let (covered, required) = (self.covered_years?, requirement?.time);
        let message = format!(
            "The tests behind the calibration covered {} years of this chip's most worn block. The requirement's {} years \
             lie beyond that, so its answer is an extrapolation.",
            format_number(round_to_digits(covered, 3)),
            format_number(required)
        );
        (required > covered)
            .then(|| Notice::new(NoticeCode::BeyondTests, message).at_path("requirement.time"))
    }
}
