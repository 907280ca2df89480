//! The chip as the scenario describes it, before any failure.

use super::operation::{Mode, Operation};
use crate::fields::Problems;
use crate::lifetime::HeatField;
use crate::models::die::{Ageing, ThermalSource, TiledDie, temperature_field};
use crate::numeric::{Progress, add_scaled, sub_progress};

pub struct ChipDesign {
    pub die: TiledDie,
    pub operation: Operation,
    /// Whether each block is powered, which the blocks of a spare core are not.
    pub is_live: Vec<bool>,
    /// Each block's mean power as given or edited, before any power factor and before spares are switched off.
    pub given_watts: Option<Vec<f64>>,
}

impl ChipDesign {
    pub fn source(&self, mode: &Mode) -> &ThermalSource {
        &self.operation.sources[mode.source]
    }

    /// Returns the ageing in every mode, with only the blocks that are live.
    pub fn ageing(&self, is_live: &[bool], progress: Progress) -> Result<Vec<Ageing>, Problems> {
        let modes = &self.operation.modes;
        let ageing_in = |(index, mode): (usize, &Mode)| {
            let [from, to] = [index, index + 1].map(|done| done as f64 / modes.len() as f64);
            progress(from);
            self.die
                .ageing(self.source(mode), &mode.point, is_live, &sub_progress(progress, from, to))
                .map_err(|problems| self.operation.add_mode_context(index, problems))
        };
        modes.iter().enumerate().map(ageing_in).collect()
    }

    /// Returns the die's temperature field, averaged over power-on time. `watts` is the mean power without leakage.
    pub fn temperature_field(&self, mut watts: Vec<f64>) -> Result<HeatField, Problems> {
        if self.die.leakage.is_some() {
            for (ageing, mode) in self.ageing(&self.is_live, &|_| {})?.into_iter().zip(&self.operation.modes)
            {
                let leakage = ageing.solution.and_then(|solution| solution.leakage).unwrap_or_default();
                add_scaled(&mut watts, &leakage, mode.power_on_fraction);
            }
        }
        temperature_field(&self.die, &watts, self.operation.mean_ambient())
    }
}
