//! What heats the chip: its blocks' power, or their temperatures as given.

use super::fields::{ChipScenario, TemperatureUnit};
use super::measured::read_temperatures;
use crate::fields::{Diagnostics, Refused};
use crate::models::die::{Die, TraceFile, stated_sample_seconds, synthetic_watts};
use crate::physics::history::Temperatures;

pub enum Heating {
    /// Each block's mean power.
    Watts(Vec<f64>),
    /// The unit is the one in which the file was read, and never `Auto`.
    Measured(Temperatures, TemperatureUnit),
}

pub struct HeatSource {
    pub heating: Heating,
    /// How many the file has, if there is one.
    pub samples: Option<usize>,
    /// How long they last together, if that is known.
    pub seconds: Option<f64>,
    /// The field to blame for a temperature.
    pub path: String,
}

/// Refuses a scenario with no source of heat, or with two.
pub fn check_one_source(scenario: &ChipScenario, diagnostics: &mut Diagnostics) {
    let ChipScenario { synthetic, power, temperatures, .. } = scenario;
    let has_file = power.is_given() || temperatures.is_given();
    if !synthetic.is_given() && !has_file {
        diagnostics.refuse(power, "Missing. Give each block's power, or its temperatures.");
    } else if synthetic.is_given() && has_file {
        diagnostics
            .refuse(synthetic, "A synthetic chip has its own power. With a file, give a floorplan instead.");
    } else if power.is_given() && temperatures.is_given() {
        diagnostics.refuse(temperatures, "Give power or temperatures, not both.");
    }
}

impl HeatSource {
    pub fn read(scenario: &ChipScenario, die: &Die, diagnostics: &mut Diagnostics) -> Result<Self, Refused> {
        if let Some(chip) = scenario.synthetic.get()? {
            let heating = Heating::Watts(synthetic_watts(chip)?);
            return Ok(Self { heating, samples: None, seconds: None, path: chip.core_power.path().into() });
        }
        let input = if scenario.power.is_given() { &scenario.power } else { &scenario.temperatures };
        let text = input.get()?.as_ref().ok_or(Refused)?;
        let file = diagnostics.read_file(input, |_| TraceFile::of(text))?;
        let heating = if scenario.power.is_given() {
            Heating::Watts(diagnostics.read_file(input, |notices| file.power_of(die, notices))?.1)
        } else {
            let chosen = scenario.temperature_unit.value()?;
            let (temperatures, unit) =
                diagnostics.read_file(input, |notices| read_temperatures(&file, chosen, die, notices))?;
            Heating::Measured(temperatures, unit)
        };
        let samples = file.series.samples();
        let each = stated_sample_seconds(&file, &scenario.sample_seconds, die, diagnostics)?;
        let seconds = file.seconds.or(each.map(|each| each * samples as f64));
        Ok(Self { heating, samples: Some(samples), seconds, path: input.path().into() })
    }
}
