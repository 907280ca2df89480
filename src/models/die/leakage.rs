//! Reads the leakage model from the scenario's field or from HotSpot's configuration flag.

use super::HeatUse;
use super::fields::{StackInput, USUAL_LEAKAGE};
use super::package::Package;
use crate::fields::{Diagnostics, Refused};
use crate::formats::package::LEAKAGE;
use crate::physics::heat::Leakage;

const ONLY_STEADY: &str =
    "Leakage is solved for the steady state only, so it does not combine with heat.transient or management.";

pub fn read_leakage(
    stack: &StackInput,
    package: &Package,
    heat: HeatUse,
    diagnostics: &mut Diagnostics,
) -> Result<Option<Leakage>, Refused> {
    let (given, switch) = (stack.leakage.get_if(heat != HeatUse::None)?, package.configuration.word(LEAKAGE));
    Ok(match (heat, given, switch) {
        (HeatUse::Steady, Some(input), _) => Some(Leakage {
            watts_per_area: input.watts_per_area.value()?,
            kelvin: input.kelvin.value()?,
            per_kelvin: input.per_kelvin.value()?,
        }),
        (HeatUse::Steady, None, switch) => switch.map(|_| USUAL_LEAKAGE),
        (HeatUse::InTime, Some(_), _) => return Err(diagnostics.refuse(&stack.leakage, ONLY_STEADY)),
        (_, _, Some(switch)) => {
            let reason = if heat == HeatUse::InTime {
                ONLY_STEADY
            } else {
                "It needs power in place of temperatures."
            };
            package.notice_ignored(switch, reason, diagnostics);
            None
        }
        _ => None,
    })
}
