//! What heats the chip: its blocks' power, or their temperatures as given.

use super::fields::{ChipScenario, TemperatureUnit};
use super::measured::read_temperatures;
use super::transient::Transient;
use crate::fields::{Diagnostics, FileText, Quantity, Refused};
use crate::models::die::{Die, TraceFile, stated_sample_seconds, synthetic_watts};
use crate::physics::heat::PowerTrace;
use crate::physics::history::Temperatures;

pub enum Heating {
    /// Each block's mean power, and its trace if that is followed in time.
    Watts(Vec<f64>, Option<Transient>),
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
            let heating = Heating::Watts(synthetic_watts(chip)?, None);
            return Ok(Self { heating, samples: None, seconds: None, path: chip.core_power.path().into() });
        }
        let (input, quantity) = if scenario.power.is_given() {
            (&scenario.power, Quantity::Power)
        } else {
            (&scenario.temperatures, Quantity::Temperature)
        };
        let text = input.get()?.as_ref().ok_or(Refused)?;
        let file = diagnostics.read_file(input, |_| TraceFile::of(text, quantity))?;
        let samples = file.series.samples();
        let each = stated_sample_seconds(&file, &scenario.sample_seconds, die, diagnostics)?;
        let seconds = file.seconds.or(each.map(|each| each * samples as f64));
        let heating = if scenario.power.is_given() {
            let (columns, watts) = diagnostics.read_file(input, |notices| file.power_of(die, notices))?;
            Heating::Watts(watts, read_transient(scenario, (text, &file), columns, seconds, diagnostics)?)
        } else {
            let chosen = scenario.temperature_unit.value()?;
            let (temperatures, unit) =
                diagnostics.read_file(input, |notices| read_temperatures(&file, chosen, die, notices))?;
            Heating::Measured(temperatures, unit)
        };
        Ok(Self { heating, samples: Some(samples), seconds, path: input.path().into() })
    }
}

fn read_transient(
    scenario: &ChipScenario,
    (text, file): (&FileText, &TraceFile),
    columns: Vec<Option<usize>>,
    seconds: Option<f64>,
    diagnostics: &mut Diagnostics,
) -> Result<Option<Transient>, Refused> {
    let (flag, has_several) = (&scenario.physics.stack.heat.get()?.transient, file.series.samples() > 1);
    if !flag.value_if(has_several)? {
        return Ok(None);
    }
    // One sample that repeats is steady, however long it is.
    let Some(seconds) = seconds.or((!has_several).then_some(1.0)) else {
        let message = "Missing. To be followed in time, the trace needs the length of its samples: \
                       here, in a time column, or as HotSpot's -sampling_intvl.";
        return Err(diagnostics.refuse(&scenario.sample_seconds, message));
    };
    let transient =
        Transient { trace: PowerTrace { series: file.series.clone(), columns, seconds }, text: text.clone() };
    transient.check_size().map_err(|message| diagnostics.refuse(flag, message))?;
    Ok(Some(transient))
}
