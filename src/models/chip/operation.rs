//! How the chip is run: the modes of its mission or, without one, a single mode for good.

use super::fields::{ChipScenario, ModeInput};
use super::heating::{HeatFiles, HeatSource};
use crate::fields::{Diagnostics, NoticeCode, Problems, Refused, grouped};
use crate::models::die::{Die, MechanismName};
use crate::models::mission::Mission;
use crate::physics::HOURS_IN_YEAR;

/// Every block's wear in every mode is kept.
const MOST_MODES_TIMES_BLOCKS: usize = 2_000_000;

#[derive(Clone, Copy)]
pub struct Mode {
    /// Its place among the sources of heat.
    pub source: usize,
    /// Of the calendar.
    pub share: f64,
    /// Of the hours on.
    pub share_on: f64,
    pub ambient: f64,
    pub volts: f64,
    pub power_scale: f64,
    pub starts_per_year: f64,
}

pub struct Operation {
    pub sources: Vec<HeatSource>,
    pub modes: Vec<Mode>,
    pub mission: Option<Mission>,
}

/// Says so where every mode has its own value in place of the scenario's.
fn notice_overridden(
    scenario: &ChipScenario,
    modes: &[&ModeInput],
    diagnostics: &mut Diagnostics,
) -> Result<(), Refused> {
    let (ambient, volts) = (&scenario.physics.package.get()?.ambient, &scenario.physics.volts);
    let message =
        |path: &str| format!("{path} has no effect in this scenario: every mode of the mission has its own.");
    if ambient.is_given() && modes.iter().all(|mode| mode.ambient.is_given()) {
        diagnostics.notice(NoticeCode::UnusedField, ambient, message(ambient.path()));
    }
    if volts.is_given()
        && scenario.physics.depends_on_voltage()?
        && modes.iter().all(|mode| mode.volts.is_given())
    {
        diagnostics.notice(NoticeCode::UnusedField, volts, message(volts.path()));
    }
    Ok(())
}

impl Operation {
    /// `files` are each mode's.
    pub fn read(
        scenario: &ChipScenario,
        files: &[HeatFiles],
        die: &Die,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Refused> {
        let power_scale =
            scenario.power_scale.value_if(files.iter().any(|files| !files.temperatures.is_given()))?;
        let always = Mode {
            source: 0,
            share: 1.0,
            share_on: 1.0,
            ambient: die.ambient,
            volts: die.volts,
            power_scale,
            starts_per_year: 0.0,
        };
        let Some(input) = scenario.mission.get()? else {
            let source = HeatSource::read(files[0], scenario, (die, die.ambient), diagnostics)?;
            return Ok(Self { sources: vec![source], modes: vec![always], mission: None });
        };
        let (inputs, physics, blocks) = (input.modes.entries()?, &scenario.physics, die.plan.blocks.len());
        if inputs.len() * blocks > MOST_MODES_TIMES_BLOCKS {
            let [blocks, most] =
                [blocks, MOST_MODES_TIMES_BLOCKS / blocks].map(|count| grouped(count as u64));
            return Err(diagnostics.refuse(
                &input.modes,
                format!("With {blocks} blocks, a mission takes at most {most} modes."),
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
            let has_own_file = HeatFiles::of_mode(input).is_given();
            let source =
                if has_own_file { sources.len() } else { *shared_source.get_or_insert(sources.len()) };
            if source == sources.len() {
                sources.push(HeatSource::read(files, scenario, (die, ambient), diagnostics)?);
            }
            modes.push(Mode {
                source,
                share: hours / (mission.years * HOURS_IN_YEAR),
                share_on: hours / mission.hours_on(),
                ambient,
                volts: input.volts.value_if(physics.depends_on_voltage()?)?.unwrap_or(die.volts),
                power_scale: power_scale * input.power_scale.value_if(is_solved)?,
                starts_per_year: starts / mission.years,
            });
        }
        // A chip may well rest at the ambient in some of its modes.
        let resting = diagnostics.notices.iter().filter(|notice| notice.code == NoticeCode::NeverHeats);
        if resting.count() < sources.len() {
            diagnostics.notices.retain(|notice| notice.code != NoticeCode::NeverHeats);
        }
        Ok(Self { sources, modes, mission: Some(mission) })
    }

    /// Each block's mean over the hours on, unless some mode's temperatures were given.
    pub fn mean_watts(&self) -> Option<Vec<f64>> {
        let mut means = vec![0.0; self.sources[0].watts()?.len()];
        for mode in &self.modes {
            crate::numeric::add_scaled(
                &mut means,
                self.sources[mode.source].watts()?,
                mode.share_on * mode.power_scale,
            );
        }
        Some(means)
    }

    /// Over the hours on.
    pub fn mean_ambient(&self) -> f64 {
        self.modes.iter().map(|mode| mode.share_on * mode.ambient).sum()
    }

    /// Names the `mode` in which these `problems` came up.
    pub fn in_mode(&self, mode: usize, mut problems: Problems) -> Problems {
        if let Some(mission) = &self.mission {
            problems
                .0
                .iter_mut()
                .for_each(|problem| problem.message += &format!(" This is in {}.", mission.describe(mode)));
        }
        problems
    }
}
