//! What heats the chip: its blocks' power, or their temperatures as given.

use super::fields::{ChipScenario, TemperatureUnit};
use crate::fields::{Diagnostics, FileText, Notice, NoticeCode, Refused, show};
use crate::models::die::{Cell, Die, TraceFile, synthetic_watts};
use crate::physics::ZERO_CELSIUS;
use crate::physics::history::Temperatures;

/// No chip runs at 200 °C, nor at 200 K.
const UNIT_DIVIDE: f64 = 200.0;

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
            return Ok(Self { heating, samples: None, path: chip.core_power.path().into() });
        }
        let (input, (heating, samples)) = match (scenario.power.get()?, scenario.temperatures.get()?) {
            (Some(text), _) => {
                let input = &scenario.power;
                (input, diagnostics.read_file(input, |notices| read_power(text, die, notices))?)
            }
            (None, Some(text)) => {
                let (input, unit) = (&scenario.temperatures, scenario.temperature_unit.value()?);
                (input, diagnostics.read_file(input, |notices| read_temperatures(text, unit, die, notices))?)
            }
            (None, None) => return Err(Refused),
        };
        Ok(Self { heating, samples: Some(samples), path: input.path().into() })
    }
}

fn read_power(text: &FileText, die: &Die, notices: &mut Vec<Notice>) -> Result<(Heating, usize), String> {
    let file = TraceFile::of(text)?;
    let columns = file.columns_of(&die.plan.names, "power", notices)?;
    Ok((Heating::Watts(file.mean_watts(&columns)?), file.series.samples()))
}

fn read_temperatures(
    text: &FileText,
    stated: TemperatureUnit,
    die: &Die,
    notices: &mut Vec<Notice>,
) -> Result<(Heating, usize), String> {
    let file = TraceFile::of(text)?;
    let columns = file.columns_of(&die.plan.names, "temperature", notices)?;
    let unit = if stated == TemperatureUnit::Auto { detect_unit(&file, &columns)? } else { stated };
    let zero = if unit == TemperatureUnit::Celsius { ZERO_CELSIUS } else { 0.0 };
    for (block, &column) in columns.iter().enumerate() {
        for Cell { value, line } in file.extremes(column) {
            let checked = die.wear.check(block, die.conditions(value + zero));
            checked.map_err(|fault| format!("Line {line}: {}", fault.describe(&die.plan.names)))?;
        }
    }
    let is_guessed_celsius = stated == TemperatureUnit::Auto && unit == TemperatureUnit::Celsius;
    if is_guessed_celsius && columns.iter().any(|&column| file.series.summary(column).mean < 10.0) {
        let message =
            "Some temperatures are read as under 10 °C. If these are watts, give the file as power.";
        notices.push(Notice::new(NoticeCode::ImplausibleTemperature, message));
    }
    let temperatures = Temperatures::Trace { series: file.series.clone(), columns, zero };
    Ok((Heating::Measured(temperatures, unit), file.series.samples()))
}

fn detect_unit(file: &TraceFile, columns: &[usize]) -> Result<TemperatureUnit, String> {
    let [mut least, mut most] = file.extremes(columns[0]);
    for [low, high] in columns.iter().map(|&column| file.extremes(column)) {
        least = if low.value < least.value { low } else { least };
        most = if high.value > most.value { high } else { most };
    }
    if most.value < UNIT_DIVIDE {
        return Ok(TemperatureUnit::Celsius);
    }
    if least.value >= UNIT_DIVIDE {
        return Ok(TemperatureUnit::Kelvin);
    }
    let [low, high, low_in_kelvin] = [least.value, most.value, least.value + ZERO_CELSIUS].map(show);
    Err(format!(
        "Line {}: {low} could be {low} °C ({low_in_kelvin} K) or {low} K, because line {} has {high}, \
         which looks like kelvin. Set temperatureUnit.",
        least.line, most.line,
    ))
}
