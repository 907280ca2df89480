//! Black's equation for electromigration.

use super::BOLTZMANN;

/// The constants of Black's equation.
#[derive(Clone, Copy, Debug)]
pub struct Black {
    /// The prefactor A₀, which gives lifetimes in hours.
    pub a0: f64,
    /// The current density above the critical value, J − J_crit.
    pub current_density: f64,
    /// The current-density exponent n.
    pub exponent: f64,
    /// Eₐ, in eV.
    pub activation_energy: f64,
}

impl Black {
    /// Returns the MTTF in hours: A₀ (J − J_crit)^−n exp(Eₐ/kT).
    pub fn mean_life(&self, kelvin: f64) -> f64 {
        self.a0
            * libm::exp(
                self.activation_energy / (BOLTZMANN * kelvin)
                    - self.exponent * libm::log(self.current_density),
            )
    }
}
