//! From a block's temperature to its rate of failure, relative to the calibration.

use super::fields::MECHANISM_NAMES;
use crate::fields::{Checked, Choice, Problems, quote, show};
use crate::numeric::cache::fingerprint;
use crate::numeric::special::power;
use crate::physics::mechanisms::{Conditions, Mechanism};

/// Beyond these, none of the formulas means anything.
const KELVIN: std::ops::RangeInclusive<f64> = 100.0..=900.0;

#[derive(Clone, Debug)]
pub struct Cause {
    pub name: Choice,
    mechanism: Mechanism,
    reference_log_life: f64,
}

#[derive(Clone, Debug)]
pub struct Wear {
    pub causes: Vec<Cause>,
    pub shape: f64,
    pub volts: f64,
    pub ambient: f64,
    reference_life: f64,
    rest: bool,
}

fn read_mechanism(name: &str, constants: &Checked, rest: bool, reference_volts: f64) -> Option<Mechanism> {
    let of = |key| constants.get(name).number(key);
    Some(match name {
        // REST's program takes absolute volts, and has the other sign on b.
        "tddb" if rest => Mechanism::Tddb {
            a: of("a")?,
            b: -of("b")?,
            x: of("x")?,
            y: of("y")?,
            z: of("z")?,
            unit_volts: 1.0,
        },
        "tddb" => Mechanism::Tddb {
            a: of("a")?,
            b: of("b")?,
            x: of("x")?,
            y: of("y")?,
            z: of("z")?,
            unit_volts: reference_volts,
        },
        "nbti" => Mechanism::Nbti { a: of("a")?, b: of("b")?, c: of("c")?, d: of("d")?, beta: of("beta")? },
        "electromigration" => Mechanism::Electromigration { energy: of("activationEnergyEv")? },
        "stressMigration" => Mechanism::StressMigration {
            energy: of("activationEnergyEv")?,
            exponent: of("exponent")?,
            stress_free: of("stressFreeK")?,
        },
        _ => Mechanism::ThermalCycling { exponent: of("exponent")? },
    })
}

impl Wear {
    pub fn read(scenario: &Checked, ambient: f64, problems: &mut Problems) -> Option<Self> {
        let (calibration, rest) = (scenario.get("calibration"), scenario.text("convention")? == "rest");
        let reference = Conditions {
            kelvin: calibration.number("kelvin").unwrap_or(if rest { 300.0 } else { 345.0 }),
            volts: calibration.number("volts").unwrap_or(if rest { 2.0 } else { 1.0 }),
            ambient: calibration.number("ambient")?,
        };
        let mut causes: Vec<Cause> = Vec::new();
        for chosen in scenario.list("mechanisms")? {
            let name = *MECHANISM_NAMES.iter().find(|name| Some(name.value) == chosen.as_text())?;
            let mechanism = read_mechanism(name.value, scenario.get("constants"), rest, reference.volts)?;
            match mechanism.log_life(reference) {
                _ if causes.iter().any(|cause| cause.name.value == name.value) => {
                    problems.add("mechanisms", format!("\"{}\" is given twice.", name.value))
                }
                None => problems.add(
                    "calibration.kelvin",
                    format!("{} K is {}.", show(reference.kelvin), mechanism.out_of_range()),
                ),
                Some(f64::INFINITY) => {
                    let message = format!(
                        "For thermal cycling this must be below the calibration's {} K, not {}.",
                        show(reference.kelvin),
                        show(reference.ambient)
                    );
                    problems.add("calibration.ambient", message);
                }
                Some(reference_log_life) => causes.push(Cause { name, mechanism, reference_log_life }),
            }
        }
        let volts = scenario.number("volts").unwrap_or(reference.volts);
        Some(Self {
            causes,
            shape: scenario.number("shape")?,
            volts,
            ambient,
            reference_life: calibration.number("mttf")?,
            rest,
        })
    }

    /// How many times as fast as at the reference point one cause wears a block. `None` outside its formula's range.
    pub fn acceleration(&self, cause: &Cause, kelvin: f64, volts: f64) -> Option<f64> {
        KELVIN.contains(&kelvin).then_some(())?;
        Some(libm::exp(
            (cause.reference_log_life
                - cause.mechanism.log_life(Conditions { kelvin, volts, ambient: self.ambient })?)
            .min(500.0),
        ))
    }

    /// Refuses a temperature that some formula does not cover.
    pub fn check(&self, block: &str, kelvin: f64) -> Result<(), String> {
        self.uncovered(kelvin).map_or(Ok(()), |_| Err(self.out_of_range(block, kelvin)))
    }

    fn uncovered(&self, kelvin: f64) -> Option<&Cause> {
        self.causes.iter().find(|cause| self.acceleration(cause, kelvin, self.volts).is_none())
    }

    pub fn out_of_range(&self, block: &str, kelvin: f64) -> String {
        let reason = match self.uncovered(kelvin).filter(|_| KELVIN.contains(&kelvin)) {
            Some(cause) => cause.mechanism.out_of_range(),
            None => format!("outside the model's range of {} to {} K", KELVIN.start(), KELVIN.end()),
        };
        format!("{} is at {} K, which is {reason}.", quote(block), show(kelvin))
    }

    /// Differs if any life would. The formulas are told apart by their values at a few points.
    pub fn key(&self) -> u64 {
        let points = [(250.0, 1.0), (330.0, 0.9), (380.0, 1.0), (450.0, 0.95)];
        let values = self.causes.iter().flat_map(|cause| {
            points.map(|(kelvin, level)| self.acceleration(cause, kelvin, level * self.volts).unwrap_or(-1.0))
        });
        fingerprint(self.rest, values.chain([self.shape, self.ambient, self.reference_life]))
    }

    /// The mean life of a series of parts with these rates.
    pub fn series_life(&self, rates: &[f64]) -> Result<f64, Problems> {
        match self.in_series(rates) {
            0.0 => Err(Problems::one(
                "mechanisms",
                "This chip can never fail: none of these wears it, as thermal cycling does not at or below ambient.",
            )),
            1e-30..=1e30 => Ok(1.0 / self.in_series(rates)),
            _ => Err(Problems::one(
                "volts",
                "The life would be outside 1e-30 to 1e30 years. Check the voltage against the calibration's, and the constants.",
            )),
        }
    }

    /// One over the mean life of a block under one cause, at an acceleration of 1.
    pub fn base_rate(&self, area: f64, die_area: f64) -> f64 {
        let weight = if self.rest {
            area / 1e-6
        } else {
            power(area / die_area / self.causes.len() as f64, 1.0 / self.shape)
        };
        weight / self.reference_life
    }

    /// The rate, as one over the mean life, of a series of parts with these rates.
    pub fn in_series(&self, rates: &[f64]) -> f64 {
        // Scaled by the greatest, so that a high shape cannot overflow.
        let greatest = rates.iter().copied().fold(0.0, f64::max);
        if greatest > 0.0 {
            greatest * power(rates.iter().map(|&rate| self.share(rate, greatest)).sum(), 1.0 / self.shape)
        } else {
            0.0
        }
    }

    /// The chance that a part with this `rate` is the first of a series to fail.
    pub fn share(&self, rate: f64, series_rate: f64) -> f64 {
        power(rate / series_rate, self.shape)
    }
}
