//! Solves for a chip's temperatures from its power, including leakage and transient swings.

use super::transient::{ScaledSwings, Transient};
use crate::fields::{Problems, show, to_digits};
use crate::lifetime::HeatField;
use crate::models::die::Die;
use crate::numeric::{Progress, part_of};
use crate::physics::heat::{Leakage, PowerTrace};
use crate::physics::history::Temperatures;

/// The inputs of a thermal solve.
#[derive(Clone)]
pub struct Power {
    /// Each block's mean power, without leakage.
    pub watts: Vec<f64>,
    /// Each block's leaking area, in m².
    pub leaking: Vec<f64>,
    /// The trace, for a transient analysis.
    pub transient: Option<Transient>,
    /// Multiplies `watts` and the trace. Conduction is linear, so modes that differ only in this share one solution.
    pub scale: f64,
    pub ambient: f64,
}

pub struct Warmed {
    /// Each block's mean temperature.
    pub kelvins: Vec<f64>,
    /// Each block's leakage power, if leakage is modelled.
    pub leakage: Option<Vec<f64>>,
    pub swings: Option<ScaledSwings>,
}

fn unsolvable(message: String) -> Problems {
    Problems::one("package", message)
}

impl Power {
    /// Returns a copy in which the `absent` blocks have no power and no leakage.
    pub fn without(&self, absent: &[bool]) -> Self {
        let others = |values: &[f64]| {
            values.iter().zip(absent).map(|(&value, &absent)| if absent { 0.0 } else { value }).collect()
        };
        let transient = self.transient.clone().map(|Transient { trace, text }| {
            let columns =
                trace.columns.iter().zip(absent).map(|(column, absent)| column.filter(|_| !absent)).collect();
            Transient { trace: PowerTrace { columns, ..trace }, text }
        });
        Self { watts: others(&self.watts), leaking: others(&self.leaking), transient, ..*self }
    }

    pub fn warm(&self, die: &Die, progress: Progress) -> Result<Warmed, Problems> {
        if let Some(leakage) = die.leakage {
            return self.warm_leaking(die, leakage, progress);
        }
        let share = if self.transient.is_some() { 0.02 } else { 1.0 };
        let rises =
            die.thermal.steady_rises(&self.watts, &part_of(progress, 0.0, share)).map_err(unsolvable)?;
        let fatigue = die.wear.fatigue.as_ref().map(|fatigue| fatigue.law);
        let follow = |transient: &Transient| {
            transient.swings(&die.thermal, &rises, self.scale, fatigue, &part_of(progress, share, 1.0))
        };
        // Rounding must not leave an unheated block just above ambient, where thermal cycling begins.
        let kelvin = |&rise: &f64| self.ambient + if rise > 1e-12 { self.scale * rise } else { 0.0 };
        Ok(Warmed {
            kelvins: rises.iter().map(kelvin).collect(),
            leakage: None,
            swings: self.transient.as_ref().map(follow).transpose().map_err(unsolvable)?,
        })
    }

    fn warm_leaking(&self, die: &Die, leakage: Leakage, progress: Progress) -> Result<Warmed, Problems> {
        let watts: &Vec<f64> = &self.watts.iter().map(|watts| self.scale * watts).collect();
        let (thermal, areas) = (&die.thermal, &self.leaking);
        let balance = leakage
            .balance_on(thermal, areas, watts, self.ambient, &part_of(progress, 0.0, 0.8))
            .map_err(unsolvable)?;
        if balance.is_steady {
            return Ok(Warmed { kelvins: balance.kelvins, leakage: Some(balance.watts), swings: None });
        }
        let critical =
            leakage.critical_resistance(thermal, areas, watts, self.ambient, &part_of(progress, 0.8, 1.0));
        let remedy = match critical.map_err(unsolvable)? {
            Some(resistance) => format!(
                "It starts at an r_convec of {} K/W, and this one is {}. Cool the chip better, or lower its power or leakage.",
                show(to_digits(resistance, 3)),
                show(thermal.stack.convection_resistance)
            ),
            None => "It happens even with an r_convec of 0, so no heat sink helps. Lower the power, the leakage or the ambient.".into(),
        };
        let cause = "Thermal runaway: heat raises the leakage by more than the package can carry off, so no temperature is steady.";
        Err(Problems::one("package.r_convec", format!("{cause} {remedy}")))
    }
}

/// Returns the die's temperature field for the block powers `watts`.
pub fn heat_field(die: &Die, watts: &[f64], ambient: f64) -> Result<HeatField, Problems> {
    let cells = die.thermal.cell_rises(watts).map_err(unsolvable)?;
    let faces = cells
        .faces
        .iter()
        .map(|face| (0..face.rows).flat_map(|x| &face[x]).map(|rise| ambient + rise).collect());
    let faces = faces.collect();
    let [x, y] = cells.lines;
    Ok(HeatField { x, y, faces })
}

impl Warmed {
    pub fn temperatures(&self, ambient: f64) -> Temperatures {
        match &self.swings {
            Some(swings) => Temperatures::Distributed(swings.distributions(&self.kelvins, ambient)),
            None => Temperatures::Steady(self.kelvins.clone()),
        }
    }
}
