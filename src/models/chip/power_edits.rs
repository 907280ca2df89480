//! Applies the scenario's edits to the block powers.

use super::fields::ChipScenario;
use super::operation::Operation;
use crate::fields::Refused;
use crate::models::die::{Die, ThermalData};

/// Applies the power edits, and returns the edited reference powers, or `None` if only temperatures were given.
/// The reference is the scenario's own power or, if unused, the first mode's. Other modes scale in proportion.
pub fn edit_power(
    operation: &mut Operation,
    scenario: &ChipScenario,
    die: &Die,
) -> Result<Option<Vec<f64>>, Refused> {
    let mut powered = operation.sources.iter().filter(|source| source.watts().is_some());
    let scenario_source = powered.clone().find(|source| !source.path.starts_with(scenario.mission.path()));
    let Some(mut given) =
        scenario_source.or(powered.next()).and_then(|source| source.watts().map(<[f64]>::to_vec))
    else {
        return Ok(None);
    };
    for (edit, &block) in scenario.edits.entries()?.into_iter().zip(&die.edited) {
        let Some(new_watts) = edit.watts.value()? else { continue };
        let old_watts = std::mem::replace(&mut given[block], new_watts);
        for source in &mut operation.sources {
            let ThermalData::Power(watts, transient) = &mut source.data else { continue };
            // Zero power cannot be scaled, so the new power is added as a constant.
            if old_watts < 1e-12 {
                watts[block] += new_watts;
                continue;
            }
            watts[block] = watts[block] / old_watts * new_watts;
            if let Some(transient) = transient {
                transient.trace.factors[block] = new_watts / old_watts;
            }
        }
    }
    Ok(Some(given))
}
