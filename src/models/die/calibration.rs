//! Builds a die's [`Wear`] from the scenario's mechanisms, constants and calibration.

use super::fields::{ConstantsInput, Convention, MechanismName, PhysicsInput};
use super::wear::{Cause, FatigueWear, WearModel};
use crate::fields::{Diagnostics, Refused, format_number};
use crate::numeric::special::power;
use crate::physics::fatigue::CoffinManson;
use crate::physics::floorplan::Rectangle;
use crate::physics::mechanisms::{Arrhenius, Conditions, Mechanism};

/// The reference area in REST's program, in m².
const REST_AREA: f64 = 1e-6;

/// Returns `None` for fatigue, which accumulates by cycle rather than by time.
fn read_mechanism(
    name: MechanismName,
    constants: &ConstantsInput,
    convention: Convention,
    reference_volts: f64,
) -> Result<Option<Mechanism>, Refused> {
    Ok(Some(match name {
        MechanismName::Fatigue => return Ok(None),
        MechanismName::Tddb => {
            let params = constants.tddb.get()?;
            let (b, unit_volts) = match convention {
                Convention::Die => (params.b.value()?, reference_volts),
                // REST's program uses absolute volts, and the opposite sign for b.
                Convention::Rest => (-params.b.value()?, 1.0),
            };
            Mechanism::Tddb {
                a: params.a.value()?,
                b,
                x: params.x.value()?,
                y: params.y.value()?,
                z: params.z.value()?,
                unit_volts,
            }
        }
        MechanismName::Nbti => {
            let params = constants.nbti.get()?;
            let (a, b, c, d) = (params.a.value()?, params.b.value()?, params.c.value()?, params.d.value()?);
            Mechanism::Nbti { a, b, c, d, beta: params.beta.value()? }
        }
        MechanismName::Electromigration => {
            Mechanism::Electromigration { energy: constants.electromigration.get()?.energy.value()? }
        }
        MechanismName::StressMigration => {
            let params = constants.stress_migration.get()?;
            Mechanism::StressMigration {
                energy: params.energy.value()?,
                exponent: params.exponent.value()?,
                stress_free: params.stress_free.value()?,
            }
        }
        MechanismName::ThermalCycling => {
            Mechanism::ThermalCycling { exponent: constants.thermal_cycling.get()?.exponent.value()? }
        }
        MechanismName::Arrhenius => {
            let params = constants.arrhenius.get()?;
            Mechanism::Arrhenius(Arrhenius {
                energy: params.energy.value()?,
                voltage_factor: params.voltage_factor.value()?,
            })
        }
    }))
}

/// Returns the reference conditions, at which the die's lifetime is known.
pub fn read_reference(physics: &PhysicsInput) -> Result<Conditions, Refused> {
    let calibration = physics.calibration.get()?;
    Ok(Conditions {
        kelvin: calibration.kelvin.value_if(physics.uses_calibration()?)?,
        volts: calibration.volts.value_if(physics.depends_on_voltage()?)?,
        ambient: calibration.ambient.value_if(physics.has(MechanismName::ThermalCycling)?)?,
    })
}

pub fn read_causes(
    physics: &PhysicsInput,
    reference: Conditions,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<Cause>, Refused> {
    let (calibration, convention) = (physics.calibration.get()?, physics.convention.value()?);
    let (names, mut causes) = (physics.mechanisms.values()?, Vec::new());
    for (index, &name) in names.iter().enumerate() {
        if names[..index].contains(&name) {
            diagnostics.refuse(&physics.mechanisms, format!("\"{}\" is given twice.", name.choice().value));
            continue;
        }
        let Some(mechanism) = read_mechanism(name, physics.constants.get()?, convention, reference.volts)?
        else {
            continue;
        };
        let kelvin = format_number(reference.kelvin);
        match mechanism.log_life(reference) {
            None => {
                diagnostics.refuse(
                    &calibration.kelvin,
                    format!("{kelvin} K is {}.", mechanism.out_of_range_reason()),
                );
            }
            Some(f64::INFINITY) => {
                let ambient = format_number(reference.ambient);
                let message = format!(
                    "For thermal cycling this must be below the calibration's {kelvin} K, not {ambient}."
                );
                diagnostics.refuse(&calibration.ambient, message);
            }
            Some(reference_log_life) => causes.push(Cause { name, mechanism, reference_log_life }),
        }
    }
    Ok(causes)
}

pub fn read_fatigue(
    physics: &PhysicsInput,
    diagnostics: &mut Diagnostics,
) -> Result<Option<CoffinManson>, Refused> {
    if !physics.has(MechanismName::Fatigue)? {
        return Ok(None);
    }
    let params = physics.constants.get()?.fatigue.get()?;
    let message = "Missing. Fatigue has no default: give the cycles that the die lasts, and their swing.";
    let [cycles, swing] = [&params.cycles, &params.swing]
        .map(|input| input.value()?.ok_or_else(|| diagnostics.refuse(input, message)));
    Ok(Some(CoffinManson {
        cycles: cycles?,
        swing: swing?,
        exponent: params.exponent.value()?,
        threshold: params.threshold.value()?,
    }))
}

/// Divides the calibration's failure rate among the mechanisms and the blocks that are not `passive`.
pub fn read_wear(
    physics: &PhysicsInput,
    (causes, fatigue): (Vec<Cause>, Option<CoffinManson>),
    blocks: &[Rectangle],
    passive: &[bool],
) -> Result<WearModel, Refused> {
    let (shape, convention) = (physics.shape.value()?, physics.convention.value()?);
    let calibration = physics.calibration.get()?;
    let (reference_years, reference_area) =
        (calibration.mttf.value_if(!causes.is_empty())?, calibration.area.value_if(!causes.is_empty())?);
    let areas =
        || blocks.iter().zip(passive).map(|(block, &passive)| if passive { 0.0 } else { block.area() });
    let die_area: f64 = areas().sum();
    let weight = |area: f64| match convention {
        Convention::Die => {
            power(area / reference_area.unwrap_or(die_area) / causes.len().max(1) as f64, 1.0 / shape)
        }
        Convention::Rest => area / reference_area.unwrap_or(REST_AREA),
    };
    let base_rates = areas().map(|area| weight(area) / reference_years).collect();
    let index =
        physics.mechanisms.values()?.iter().take_while(|&&name| name != MechanismName::Fatigue).count();
    let by_area = || areas().map(|area| power(area / die_area, 1.0 / shape)).collect();
    let fatigue = fatigue.map(|law| FatigueWear { law, base_rates: by_area(), index });
    Ok(WearModel { causes, shape, base_rates, fatigue })
}
