//! The operating conditions: the modes of the mission profile or, without one, a single continuous mode.

use super::fields::{ChipScenario, ModeInput};
use super::thermal_files::{ThermalFiles, read_source};
use crate::fields::{Diagnostics, NoticeCode, Problems, Refused, format_integer};
use crate::models::die::{Die, MechanismName, OperatingPoint, ThermalSource};
use crate::models::mission::Mission;
use crate::physics::HOURS_IN_YEAR;

/// A memory limit: every block's wear rates are stored for every mode.
const MAX_MODES_TIMES_BLOCKS: usize = 2_000_000;

#[derive(Clone, Copy)]
pub struct Mode {
    /// The index into `Operation::sources`.
    pub source: usize,
    /// The fraction of power-on time spent in this mode.
    pub power_on_fraction: f64,
    pub point: OperatingPoint,
}

pub struct Operation {
    pub sources: Vec<ThermalSource>,
    pub modes: Vec<Mode>,
    pub mission: Option<Mission>,
}

/// Adds a notice if every mode overrides the scenario's ambient or supply voltage.
fn notice_overridden(
    scenario: &ChipScenario,
    modes: &[&ModeInput],
    diagnostics: &mut Diagnostics,
) -> Result<(), Refused> {
    let (ambient, volts) = (&scenario.physics.package.get()?.ambient, &scenario.physics.volts);
    let message =
        |path: &str| format!("{path} has no effect in this scenario: every mode of the mission has its own.");
    if modes.iter().all(|mode| mode.ambient.is_given()) {
        ambient.mark_overridden();
        if ambient.is_given() {
            diagnostics.notice(NoticeCode::UnusedField, ambient, message(ambient.path()));
        }
    }
    if scenario.physics.depends_on_voltage()? && modes.iter().all(|mode| mode.volts.is_given()) {
        volts.mark_overridden();
        if volts.is_given() {
            diagnostics.notice(NoticeCode::UnusedField, volts, message(volts.path()));
        }
    }
    Ok(())
}

impl Operation {
    /// `files` has one entry per mode.
    pub fn read(
        scenario: &ChipScenario,
        files: &[ThermalFiles],
        die: &Die,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Refused> {
        let power_scale =
            scenario.power_scale.value_if(files.iter().any(|files| !files.temperatures.is_given()))?;
        let point = OperatingPoint { power_scale, ..OperatingPoint::nominal(die) };
        let continuous = Mode { source: 0, power_on_fraction: 1.0, point };
        let Some(input) = scenario.mission.get()? else {
            let source = read_source(files[0], scenario, (die, die.ambient), diagnostics)?;
            return Ok(Self { sources: vec![source], modes: vec![continuous], mission: None });
        };
        let (inputs, physics, blocks) = (input.modes.entries()?, &scenario.physics, die.plan.blocks.len());
        if inputs.len() * blocks > MAX_MODES_TIMES_BLOCKS {
            let [blocks, max_modes] =
                [blocks, MAX_MODES_TIMES_BLOCKS / blocks].map(|count| format_integer(count as u64));
            return Err(diagnostics.refuse(
                &input.modes,
                format!("With {blocks} blocks, a mission takes at most {max_modes} modes."),
            ));
        }
        let mission = Mission::read(
            &input.length,
            &inputs.iter().map(|mode| &mode.time).collect::<Vec<_>>(),
            diagnostics,
        )?;
        notice_overridden(scenario, &inputs, diagnostics)?;
        let (mut sources, mut modes, mut shared_source) = (Vec::new(), Vec::new(), None);
        for ((input, &files), (_, hours)) in inputs.iter().zip(files).zip(&mission.modes) {
            let (is_solved, has_fatigue) = (!files.temperatures.is_given(), die.wear.fatigue.is_some());
            let starts = input.starts.value_if(has_fatigue)?;
            let ambient_matters =
                is_solved || has_fatigue && starts > 0.0 || physics.has(MechanismName::ThermalCycling)?;
            let ambient = input.ambient.value_if(ambient_matters)?.unwrap_or(die.ambient);
            let has_own_file = ThermalFiles::from_mode(input).is_given();
            let source =
                if has_own_file { sources.len() } else { *shared_source.get_or_insert(sources.len()) };
            if source == sources.len() {
                sources.push(read_source(files, scenario, (die, ambient), diagnostics)?);
            }
            let point = OperatingPoint {
                time_fraction: hours / (mission.years * HOURS_IN_YEAR),
                ambient,
                volts: input.volts.value_if(physics.depends_on_voltage()?)?.unwrap_or(die.volts),
                power_scale: power_scale * input.power_scale.value_if(is_solved)?,
                starts_per_year: starts / mission.years,
            };
            modes.push(Mode { source, power_on_fraction: hours / mission.powered_on_hours(), point });
        }
        // Staying at ambient is plausible in some modes, so warn only if it holds for every thermal input.
        let never_heats = diagnostics.notices.iter().filter(|notice| notice.code == NoticeCode::NeverHeats);
        if never_heats.count() < sources.len() {
            diagnostics.notices.retain(|notice| notice.code != NoticeCode::NeverHeats);
        }
        Ok(Self { sources, modes, mission: Some(mission) })
    }

    /// Returns each block's power averaged over power-on time, or `None` if any mode's temperatures were given.
    pub fn mean_watts(&self) -> Option<Vec<f64>> {
        let mut means = vec![0.0; self.sources[0].watts()?.len()];
        for mode in &self.modes {
            crate::numeric::add_scaled(
                &mut means,
                self.sources[mode.source].watts()?,
                mode.power_on_fraction * mode.point.power_scale,
            );
        }
        Some(means)
    }

    /// Returns the ambient temperature averaged over power-on time.
    pub fn mean_ambient(&self) -> f64 {
        self.modes.iter().map(|mode| mode.power_on_fraction * mode.point.ambient).sum()
    }

    /// Appends to each of the `problems` the `mode` in which it occurred.
    pub fn add_mode_context(&self, mode: usize, mut problems: Problems) -> Problems {
        if let Some(mission) = &self.mission {
            problems
                .0
                .iter_mut()
                .for_each(|problem| problem.message += &format!(" This is in {}.", mission.describe(mode)));
        }
        problems
    }
}
