//! Ways in which silicon wears out. Each gives the logarithm of a number to which the mean life is proportional.
//!
//! Sources: Yamamoto and Ababei 2014 for the first two, and the RAMP model of Srinivasan et al. for the next three.

use super::BOLTZMANN;
use libm::{exp, log};

/// A way of wearing out, with its constants. T is in kelvin, and kT in eV.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mechanism {
    /// V^−(a − bT) exp((x + y/T + zT)/kT), with V in units of `unit_volts`.
    Tddb {
        /// The voltage's exponent at 0 K.
        a: f64,
        /// Its fall, in 1/K.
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
    /// [ln(u/(u − c)) T exp(d/kT)]^(1/beta), where u = a/(1 + 2 exp(b/kT)).
    Nbti {
        /// The scale of the shift in threshold.
        a: f64,
        /// In eV.
        b: f64,
        /// The shift at which a block fails.
        c: f64,
        /// In eV.
        d: f64,
        /// The power of time in the shift.
        beta: f64,
    },
    /// exp(E/kT)
    Electromigration {
        /// E, in eV.
        energy: f64,
    },
    /// (T₀ − T)^−n exp(E/kT)
    StressMigration {
        /// E, in eV.
        energy: f64,
        /// n.
        exponent: f64,
        /// T₀, in kelvin.
        stress_free: f64,
    },
    /// (T − ambient)^−n
    ThermalCycling {
        /// n.
        exponent: f64,
    },
    /// Whatever a datasheet or a stress test speaks of.
    Arrhenius(Arrhenius),
}

/// exp(E/kT − γV)
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arrhenius {
    /// E, in eV. It is negative for wear that cold makes worse.
    pub energy: f64,
    /// γ, in 1/V.
    pub voltage_factor: f64,
}

impl Arrhenius {
    /// The logarithm of a number to which the life is proportional.
    pub fn log_life(&self, kelvin: f64, volts: f64) -> f64 {
        self.energy / (BOLTZMANN * kelvin) - self.voltage_factor * volts
    }
}

/// What a block is exposed to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Conditions {
    /// Its temperature.
    pub kelvin: f64,
    /// Its supply.
    pub volts: f64,
    /// The air's temperature, in kelvin.
    pub ambient: f64,
}

impl Mechanism {
    /// Infinite where there is no wear, and `None` outside the formula's range.
    pub fn log_life(&self, Conditions { kelvin, volts, ambient }: Conditions) -> Option<f64> {
        let thermal = BOLTZMANN * kelvin;
        match *self {
            Self::Tddb { a, b, x, y, z, unit_volts } => {
                Some((x + y / kelvin + z * kelvin) / thermal - (a - b * kelvin) * log(volts / unit_volts))
            }
            Self::Nbti { a, b, c, d, beta } => {
                let u = a / (1.0 + 2.0 * exp(b / thermal));
                (u > c).then(|| (log(-libm::log1p(-c / u) * kelvin) + d / thermal) / beta)
            }
            Self::Electromigration { energy } => Some(energy / thermal),
            Self::StressMigration { energy, exponent, stress_free } => {
                (kelvin < stress_free).then(|| energy / thermal - exponent * log(stress_free - kelvin))
            }
            Self::ThermalCycling { exponent } => {
                Some(if kelvin > ambient { -exponent * log(kelvin - ambient) } else { f64::INFINITY })
            }
            Self::Arrhenius(law) => Some(law.log_life(kelvin, volts)),
        }
    }

    /// Completes "… which is", for a temperature that `log_life` refuses.
    pub fn out_of_range(&self) -> String {
        match self {
            Self::StressMigration { stress_free, .. } => {
                format!("not below the {stress_free} K at which the formula for stress migration ends")
            }
            _ => "too cold for the NBTI formula (with its default constants, that starts at 195 K)".into(),
        }
    }
}
