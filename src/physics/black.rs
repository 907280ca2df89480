//! Black's equation for electromigration.

use super::BOLTZMANN;

/// The constants of Black's equation.
#[derive(Clone, Copy, Debug)]
pub struct Black {
    /// A₀, which sets the scale of the lives in hours.
    pub a0: f64,
    /// J − J_crit.
    pub current_density: f64,
    /// n, the power of the current density.
    pub exponent: f64,
    /// Eₐ, in eV.
    pub activation_energy: f64,
}

impl Black {
    /// The mean life in hours: A₀ (J − J_crit)^−n exp(Eₐ/kT).
    pub fn mean_life(&self, kelvin: f64) -> f64 {
        self.a0
            * libm::exp(
                self.activation_energy / (BOLTZMANN * kelvin)
                    - self.exponent * libm::log(self.current_density),
            )
    }
}
