//! Wear-out failure mechanisms. Each gives ln(MTTF) up to an additive constant.
//!
//! Sources: Yamamoto and Ababei 2014 for TDDB and NBTI, and the RAMP model of Srinivasan et al. for electromigration,
//! stress migration and thermal cycling.

use super::BOLTZMANN;
use libm::{exp, log};

/// A failure mechanism and its constants. MTTF is proportional to each formula, with T in kelvin and kT in eV.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mechanism {
    /// Time-dependent dielectric breakdown: V^−(a − bT) exp((x + y/T + zT)/kT), with V in units of `unit_volts`.
    Tddb {
        /// The voltage exponent at 0 K.
        a: f64,
        /// The decrease of the voltage exponent with temperature, in 1/K.
        b: f64,
        /// In eV.
        x: f64,
        /// In eV·K.
        y: f64,
        /// In eV/K.
        z: f64,
        /// In volts.
        unit_volts: f64,
    },
    /// Negative-bias temperature instability: [ln(u/(u − c)) T exp(d/kT)]^(1/beta), where u = a/(1 + 2 exp(b/kT)).
    Nbti {
        /// The scale of the threshold-voltage shift.
        a: f64,
        /// In eV.
        b: f64,
        /// The threshold-voltage shift at which a block fails.
        c: f64,
        /// In eV.
        d: f64,
        /// The time exponent of the shift.
        beta: f64,
    },
    /// exp(E/kT)
    Electromigration {
        /// The activation energy E, in eV.
        energy: f64,
    },
    /// (T₀ − T)^−n exp(E/kT)
    StressMigration {
        /// The activation energy E, in eV.
        energy: f64,
        /// The exponent n.
        exponent: f64,
        /// The stress-free temperature T₀, in kelvin.
        stress_free: f64,
    },
    /// (T − ambient)^−n
    ThermalCycling {
        /// The Coffin–Manson exponent n.
        exponent: f64,
    },
    /// A generic mechanism, with acceleration constants from a datasheet or a stress test.
    Arrhenius(Arrhenius),
}

/// The Arrhenius law with exponential voltage acceleration: exp(E/kT − γV).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arrhenius {
    /// The activation energy E, in eV. It is negative for a mechanism that is faster at low temperature.
    pub energy: f64,
    /// The voltage acceleration coefficient γ, in 1/V.
    pub voltage_factor: f64,
}

impl Arrhenius {
    /// Returns ln(MTTF) up to an additive constant.
    pub fn log_life(&self, kelvin: f64, volts: f64) -> f64 {
        self.energy / (BOLTZMANN * kelvin) - self.voltage_factor * volts
    }
}

/// A block's operating conditions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Conditions {
    /// The block's temperature.
    pub kelvin: f64,
    /// The block's supply voltage.
    pub volts: f64,
    /// The ambient temperature, in kelvin.
    pub ambient: f64,
}

impl Mechanism {
    /// Returns ln(MTTF) up to an additive constant: infinite if there is no wear, and `None` outside the valid range.
    pub fn log_life(&self, Conditions { kelvin, volts, ambient }: Conditions) -> Option<f64> {
        let thermal_energy = BOLTZMANN * kelvin;
        match *self {
            Self::Tddb { a, b, x, y, z, unit_volts } => Some(
                (x + y / kelvin + z * kelvin) / thermal_energy - (a - b * kelvin) * log(volts / unit_volts),
            ),
            Self::Nbti { a, b, c, d, beta } => {
                let u = a / (1.0 + 2.0 * exp(b / thermal_energy));
                (u > c).then(|| (log(-libm::log1p(-c / u) * kelvin) + d / thermal_energy) / beta)
            }
            Self::Electromigration { energy } => Some(energy / thermal_energy),
            Self::StressMigration { energy, exponent, stress_free } => {
                (kelvin < stress_free).then(|| energy / thermal_energy - exponent * log(stress_free - kelvin))
            }
            Self::ThermalCycling { exponent } => {
                Some(if kelvin > ambient { -exponent * log(kelvin - ambient) } else { f64::INFINITY })
            }
            Self::Arrhenius(law) => Some(law.log_life(kelvin, volts)),
        }
    }

    /// Explains why `log_life` rejected a temperature. The text completes the sentence "… which is".
    pub fn out_of_range_reason(&self) -> String {
        match self {
            Self::StressMigration { stress_free, .. } => {
                format!("not below the {stress_free} K at which the formula for stress migration ends")
            }
            _ => "too cold for the NBTI formula (with its default constants, that starts at 195 K)".into(),
        }
    }
}
