//! Applies the scenario's edits to the block powers.

use super::fields::ChipScenario;
use super::heating::Heating;
use super::operation::Operation;
use crate::fields::Refused;
use crate::models::die::Die;

impl Operation {
    /// Applies the power edits, and returns the edited reference powers, or `None` if only temperatures were given.
    /// The reference is the scenario's own power or, if unused, the first mode's. Other modes scale in proportion.
    pub fn edit_power(&mut self, scenario: &ChipScenario, die: &Die) -> Result<Option<Vec<f64>>, Refused> {
        let mut powered = self.sources.iter().filter(|source| source.watts().is_some());
        let own = powered.clone().find(|source| !source.path.starts_with(scenario.mission.path()));
        let Some(mut given) = own.or(powered.next()).and_then(|source| source.watts().map(<[f64]>::to_vec))
        else {
            return Ok(None);
        };
        for (edit, &block) in scenario.edits.entries()?.into_iter().zip(&die.edited) {
            let Some(wanted) = edit.watts.value()? else { continue };
            let before = std::mem::replace(&mut given[block], wanted);
            for source in &mut self.sources {
                let Heating::Watts(watts, transient) = &mut source.heating else { continue };
                // Zero power cannot be scaled, so the new power is added as a constant.
                if before < 1e-12 {
                    watts[block] += wanted;
                    continue;
                }
                watts[block] = watts[block] / before * wanted;
                if let Some(transient) = transient {
                    transient.trace.factors[block] = wanted / before;
                }
            }
        }
        Ok(Some(given))
    }
}
