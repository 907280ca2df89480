//! Reads the chip's thermal input: block powers, or given temperatures.

use super::fields::{ChipScenario, ModeInput};
use super::temperature_file::read_temperatures;
use crate::fields::{Diagnostics, FileText, Input, Quantity, Refused};
use crate::formats::mcpat::PlacedChip;
use crate::models::die::{
    Die, ThermalData, ThermalSource, TraceFile, Transient, stated_sample_seconds, synthetic_watts,
};
use crate::physics::heat::PowerTrace;

/// The power and temperature file fields of a scenario or of one of its modes.
#[derive(Clone, Copy)]
pub struct ThermalFiles<'a> {
    pub power: &'a Input<Option<FileText>>,
    pub temperatures: &'a Input<Option<FileText>>,
    /// A McPAT chip, whose power replaces the scenario's own files.
    imported: Option<&'a PlacedChip>,
}

impl<'a> ThermalFiles<'a> {
    fn from_scenario(scenario: &'a ChipScenario, imported: Option<&'a PlacedChip>) -> Self {
        Self { power: &scenario.power, temperatures: &scenario.temperatures, imported }
    }

    pub fn from_mode(mode: &'a ModeInput) -> Self {
        Self { power: &mode.power, temperatures: &mode.temperatures, imported: None }
    }

    pub fn is_given(self) -> bool {
        self.power.is_given() || self.temperatures.is_given()
    }

    pub fn text(self) -> Option<&'a FileText> {
        [self.power, self.temperatures].into_iter().find_map(|file| file.get().ok()?.as_ref())
    }
}

/// Returns the thermal input files of each mode or, without a mission, of the scenario. Rejects a mode with no
/// thermal input, or with two.
pub fn files_in_use<'a>(
    scenario: &'a ChipScenario,
    imported: Option<&'a PlacedChip>,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<ThermalFiles<'a>>, Refused> {
    let modes = scenario.mission.get()?.as_ref().map(|mission| mission.modes.entries()).transpose()?;
    let mode_files: Vec<ThermalFiles> = modes.into_iter().flatten().map(ThermalFiles::from_mode).collect();
    let (shared, is_synthetic) =
        (ThermalFiles::from_scenario(scenario, imported), scenario.synthetic.is_given());
    if is_synthetic && shared.is_given() {
        let message = "A synthetic chip has its own power. With a file, give a floorplan instead.";
        diagnostics.refuse(&scenario.synthetic, message);
    }
    for files in mode_files
        .iter()
        .chain([&shared])
        .filter(|files| files.power.is_given() && files.temperatures.is_given())
    {
        diagnostics.refuse(files.temperatures, "Give power or temperatures, not both.");
    }
    let missing = if mode_files.iter().any(|files| files.is_given()) {
        mode_files.iter().find(|files| !files.is_given())
    } else {
        Some(&shared)
    };
    if let Some(files) = missing.filter(|_| !is_synthetic && !shared.is_given() && imported.is_none()) {
        diagnostics.refuse(files.power, "Missing. Give each block's power, or its temperatures.");
    }
    let in_use = mode_files.iter().map(|&files| if files.is_given() { files } else { shared });
    Ok(if mode_files.is_empty() { vec![shared] } else { in_use.collect() })
}

/// Reads `files` or, if none is given, takes the McPAT or synthetic chip's power. `ambient` is the mode's ambient.
pub fn read_source(
    files: ThermalFiles,
    scenario: &ChipScenario,
    (die, ambient): (&Die, f64),
    diagnostics: &mut Diagnostics,
) -> Result<ThermalSource, Refused> {
    if let Some(chip) = files.imported {
        let (data, path) =
            (ThermalData::Power(chip.watts.clone(), None), scenario.mcpat.report.path().into());
        return Ok(ThermalSource { data, samples: None, seconds: None, path });
    }
    if !files.is_given() {
        let chip = scenario.synthetic.get()?.as_ref().ok_or(Refused)?;
        let data = ThermalData::Power(synthetic_watts(chip)?, None);
        return Ok(ThermalSource { data, samples: None, seconds: None, path: chip.core_power.path().into() });
    }
    let (input, quantity) = if files.power.is_given() {
        (files.power, Quantity::Power)
    } else {
        (files.temperatures, Quantity::Temperature)
    };
    let text = input.get()?.as_ref().ok_or(Refused)?;
    let file = diagnostics.read_file(input, |_| TraceFile::parse(text, quantity))?;
    let samples = file.series.samples();
    let sample_duration = stated_sample_seconds(&file, &scenario.sample_seconds, die, diagnostics)?;
    let seconds = file.seconds.or(sample_duration.map(|sample_duration| sample_duration * samples as f64));
    let data = if quantity == Quantity::Power {
        let (columns, watts) = diagnostics.read_file(input, |notices| file.block_power(die, notices))?;
        ThermalData::Power(watts, read_transient(scenario, (text, &file), columns, seconds, diagnostics)?)
    } else {
        if die.wear.fatigue.is_some() && samples > 1 && seconds.is_none() {
            return Err(missing_duration_error(scenario, "For fatigue to count its cycles", diagnostics));
        }
        let chosen = scenario.temperature_unit.value()?;
        let (temperatures, unit) = diagnostics
            .read_file(input, |notices| read_temperatures(&file, chosen, (die, ambient), notices))?;
        ThermalData::Temperatures(temperatures, unit.choice().value)
    };
    Ok(ThermalSource { data, samples: Some(samples), seconds, path: input.path().into() })
}

fn missing_duration_error(scenario: &ChipScenario, purpose: &str, diagnostics: &mut Diagnostics) -> Refused {
    let message = format!(
        "Missing. {purpose}, the trace needs the length of its samples: \
         here, in a time column, or as HotSpot's -sampling_intvl."
    );
    diagnostics.refuse(&scenario.sample_seconds, message)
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
    // A single repeating sample is a steady state, so its duration is arbitrary.
    let Some(seconds) = seconds.or((!has_several).then_some(1.0)) else {
        return Err(missing_duration_error(scenario, "To be followed in time", diagnostics));
    };
    let trace =
        PowerTrace { series: file.series.clone(), factors: vec![1.0; columns.len()], columns, seconds };
    let transient = Transient { trace, text: text.clone() };
    transient.check_size().map_err(|message| diagnostics.refuse(flag, message))?;
    Ok(Some(transient))
}
