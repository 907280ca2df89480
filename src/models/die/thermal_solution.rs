//! Solves for a chip's temperatures from its power, including leakage and transient swings.

use super::description::Die;
use super::transient::{ScaledSwings, Transient};
use crate::fields::{Problems, format_number, round_to_digits};
use crate::lifetime::HeatField;
use crate::numeric::{Progress, sub_progress};
use crate::physics::heat::Leakage;
use crate::physics::history::Temperatures;

/// The inputs of a thermal solve.
pub struct PowerMap {
    /// Each block's mean power, without leakage.
    watts: Vec<f64>,
    /// Each block's leaking area, in m².
    leaking_areas: Vec<f64>,
    /// The trace, for a transient analysis.
    transient: Option<Transient>,
    /// Multiplies `watts` and the trace. Conduction is linear, so modes that differ only in this share one solution.
    scale: f64,
    ambient: f64,
}

pub struct ThermalSolution {
    /// Each block's mean temperature.
    pub kelvins: Vec<f64>,
    /// Each block's leakage power, if leakage is modelled.
    pub leakage: Option<Vec<f64>>,
    pub swings: Option<ScaledSwings>,
}

fn solver_error(message: String) -> Problems {
    Problems::one("package", message)
}

impl PowerMap {
    /// Returns the power of `die` in which only the blocks that are live draw power and leak.
    pub fn new(
        die: &Die,
        (watts, transient): (&[f64], Option<&Transient>),
        is_live: &[bool],
        (scale, ambient): (f64, f64),
    ) -> Self {
        let masked = |(value, &is_live): (f64, &bool)| if is_live { value } else { 0.0 };
        let transient = transient.cloned().map(|mut transient| {
            for (column, &is_live) in transient.trace.columns.iter_mut().zip(is_live) {
                *column = column.filter(|_| is_live);
            }
            transient
        });
        Self {
            watts: watts.iter().copied().zip(is_live).map(masked).collect(),
            leaking_areas: die.leaking_areas().zip(is_live).map(masked).collect(),
            transient,
            scale,
            ambient,
        }
    }

    pub fn solve(&self, die: &Die, progress: Progress) -> Result<ThermalSolution, Problems> {
        if let Some(leakage) = die.leakage {
            return self.solve_with_leakage(die, leakage, progress);
        }
        let progress_split = if self.transient.is_some() { 0.02 } else { 1.0 };
        let rises = die
            .thermal
            .steady_rises(&self.watts, &sub_progress(progress, 0.0, progress_split))
            .map_err(solver_error)?;
        let fatigue = die.wear.fatigue.as_ref().map(|fatigue| fatigue.law);
        let solve_transient = |transient: &Transient| {
            transient.swings(
                &die.thermal,
                &rises,
                self.scale,
                fatigue,
                &sub_progress(progress, progress_split, 1.0),
            )
        };
        // Rounding must not leave an unheated block just above ambient, where thermal cycling begins.
        let kelvin = |&rise: &f64| self.ambient + if rise > 1e-12 { self.scale * rise } else { 0.0 };
        Ok(ThermalSolution {
            kelvins: rises.iter().map(kelvin).collect(),
            leakage: None,
            swings: self.transient.as_ref().map(solve_transient).transpose().map_err(solver_error)?,
        })
    }

    fn solve_with_leakage(
        &self,
        die: &Die,
        leakage: Leakage,
        progress: Progress,
    ) -> Result<ThermalSolution, Problems> {
        let watts: &Vec<f64> = &self.watts.iter().map(|watts| self.scale * watts).collect();
        let (thermal, areas) = (&die.thermal, &self.leaking_areas);
        let balance = leakage
            .equilibrium_on(thermal, areas, watts, self.ambient, &sub_progress(progress, 0.0, 0.8))
            .map_err(solver_error)?;
        if balance.is_steady {
            return Ok(ThermalSolution {
                kelvins: balance.kelvins,
                leakage: Some(balance.watts),
                swings: None,
            });
        }
        let critical = leakage.critical_resistance(
            thermal,
            areas,
            watts,
            self.ambient,
            &sub_progress(progress, 0.8, 1.0),
        );
        let remedy = match critical.map_err(solver_error)? {
            Some(resistance) => format!(
                "It starts at an r_convec of {} K/W, and this one is {}. Cool the chip better, or lower its power or leakage.",
                format_number(round_to_digits(resistance, 3)),
                format_number(thermal.stack.convection_resistance)
            ),
            None => "It happens even with an r_convec of 0, so no heat sink helps. Lower the power, the leakage or the ambient.".into(),
        };
        let cause = "Thermal runaway: heat raises the leakage by more than the package can carry off, so no temperature is steady.";
        Err(Problems::one("package.r_convec", format!("{cause} {remedy}")))
    }
}

/// Returns the die's temperature field for the block powers `watts`.
pub fn temperature_field(die: &Die, watts: &[f64], ambient: f64) -> Result<HeatField, Problems> {
    let cells = die.thermal.cell_rises(watts).map_err(solver_error)?;
    let faces = cells
        .faces
        .iter()
        .map(|face| (0..face.rows).flat_map(|x| &face[x]).map(|rise| ambient + rise).collect());
    let faces = faces.collect();
    let [x, y] = cells.lines;
    Ok(HeatField { x, y, faces })
}

impl ThermalSolution {
    pub fn temperatures(&self, ambient: f64) -> Temperatures {
        match &self.swings {
            Some(swings) => Temperatures::Distributed(swings.distributions(&self.kelvins, ambient)),
            None => Temperatures::Steady(self.kelvins.clone()),
        }
    }
}
