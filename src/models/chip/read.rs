//! Reads a chip scenario into its design and, if it has them, its degradation settings.

use super::degradation::{Degradation, DegradationInput};
use super::design::ChipDesign;
use super::fields::ChipScenario;
use super::operation::Operation;
use super::power_edits::edit_power;
use super::thermal_files::{ThermalFiles, files_in_use};
use crate::fields::{Diagnostics, Refused};
use crate::models::die::{
    Die, DieSource, LayoutInput, Part, SourceFields, ThermalAnalysis, ThermalData, TiledDie, Tiling,
};

fn resolve_source<'a>(
    scenario: &'a ChipScenario,
    diagnostics: &mut Diagnostics,
) -> Result<DieSource<'a>, Refused> {
    let ChipScenario { floorplan, mcpat, synthetic, power, temperatures, physics, .. } = scenario;
    let fields = SourceFields {
        floorplan,
        mcpat,
        synthetic: synthetic.presence(),
        loads: [power.presence(), temperatures.presence()],
    };
    let synthetic_layout =
        |diagnostics: &mut Diagnostics| match synthetic.get()? {
            Some(chip) => Ok(&chip.layout),
            None => Err(diagnostics
                .refuse(floorplan, "Missing. Give a floorplan, a McPAT report, or a synthetic chip.")),
        };
    DieSource::resolve(&fields, physics, synthetic_layout, diagnostics)
}

/// `files` has one entry per mode.
fn thermal_analysis(scenario: &ChipScenario, files: &[ThermalFiles]) -> ThermalAnalysis {
    let is_transient = scenario.physics.stack.heat.get().is_ok_and(|heat| heat.transient.is_given())
        && files.iter().any(|files| files.power.is_given());
    match (files.iter().all(|files| files.temperatures.is_given()), is_transient) {
        (true, _) => ThermalAnalysis::None,
        (false, true) => ThermalAnalysis::Transient,
        (false, false) => ThermalAnalysis::Steady,
    }
}

/// Returns the degradation settings, and rejects them unless every mode has steady power.
fn degradation_input<'a>(
    scenario: &'a ChipScenario,
    operation: &Operation,
    diagnostics: &mut Diagnostics,
) -> Result<Option<&'a DegradationInput>, Refused> {
    let Some(input) = scenario.degradation.get()? else { return Ok(None) };
    for source in &operation.sources {
        match source.data {
            ThermalData::Power(_, None) => {}
            ThermalData::Power(_, Some(_)) => {
                let message = "heat.transient does not combine with degradation, which takes each state of the chip to be steady.";
                return Err(diagnostics.refuse(&scenario.physics.stack.heat.get()?.transient, message));
            }
            ThermalData::Temperatures(..) => {
                let message =
                    "This needs power in place of temperatures, because they change after each failure.";
                return Err(diagnostics.refuse(&scenario.degradation, message));
            }
        }
    }
    diagnostics.ensure_no_problems()?;
    Ok(Some(input))
}

pub fn read_chip(
    scenario: &ChipScenario,
    diagnostics: &mut Diagnostics,
) -> Result<(ChipDesign, Option<Degradation>), Refused> {
    let source = resolve_source(scenario, diagnostics);
    // A report that was refused must not also be reported as missing power.
    if source.is_err() && scenario.mcpat.report.is_given() {
        return Err(Refused);
    }
    let files = files_in_use(scenario, source.as_ref().ok().and_then(DieSource::mcpat), diagnostics)?;
    let layout = LayoutInput {
        source: source.as_ref().map_err(|refused| *refused)?,
        trace: files.iter().find_map(|files| files.text()),
        analysis: thermal_analysis(scenario, &files),
        edits: Some(&scenario.edits),
    };
    let die = Die::read(&layout, &scenario.physics, diagnostics)?;
    let mut operation = Operation::read(scenario, &files, &die, diagnostics)?;
    let given_watts = edit_power(&mut operation, scenario, &die)?;
    let (tiling, degradation) = match degradation_input(scenario, &operation, diagnostics)? {
        Some(input) => {
            let (degradation, tiling) = Degradation::read(input, &die, &operation, diagnostics)?;
            (tiling, Some(degradation))
        }
        None => (Tiling::none(&die), None),
    };
    let die = TiledDie::new(die, tiling);
    let spares = degradation.as_ref().map_or(&[][..], |degradation| &degradation.spares);
    let is_live = die.live_blocks(|part| !matches!(part, Part::Core(tile) if spares.contains(&tile)));
    if let Some(degradation) = &degradation {
        degradation.take_power_from_spares(&die, &mut operation);
    }
    Ok((ChipDesign { die, operation, is_live, given_watts }, degradation))
}
