//! Reads the leakage model from the scenario's field or from HotSpot's configuration flag.

use super::ThermalAnalysis;
use super::fields::{DEFAULT_LEAKAGE, StackInput};
use super::package::Package;
use crate::fields::{Diagnostics, Refused};
use crate::formats::package::LEAKAGE;
use crate::physics::heat::Leakage;

const STEADY_STATE_ONLY: &str =
    "Leakage is solved for the steady state only, so it does not combine with heat.transient or management.";

pub fn read_leakage(
    stack: &StackInput,
    package: &Package,
    analysis: ThermalAnalysis,
    diagnostics: &mut Diagnostics,
) -> Result<Option<Leakage>, Refused> {
    let (given, switch) = (
        stack.leakage.get_if(analysis != ThermalAnalysis::None)?,
        package.configuration.text_setting(LEAKAGE),
    );
    Ok(match (analysis, given, switch) {
        (ThermalAnalysis::Steady, Some(input), _) => Some(Leakage {
            watts_per_area: input.watts_per_area.value()?,
            kelvin: input.kelvin.value()?,
            per_kelvin: input.per_kelvin.value()?,
        }),
        (ThermalAnalysis::Steady, None, switch) => switch.map(|_| DEFAULT_LEAKAGE),
        (ThermalAnalysis::Transient, Some(_), _) => {
            return Err(diagnostics.refuse(&stack.leakage, STEADY_STATE_ONLY));
        }
        (_, _, Some(switch)) => {
            let reason = if analysis == ThermalAnalysis::Transient {
                STEADY_STATE_ONLY
            } else {
                "It needs power in place of temperatures."
            };
            package.notice_ignored(switch, reason, diagnostics);
            None
        }
        _ => None,
    })
}
