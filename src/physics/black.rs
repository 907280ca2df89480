//! Black's equation for electromigration.

use super::BOLTZMANN;

#[derive(Clone, Copy, Debug)]
pub struct Black {
    pub a0: f64,
    /// J − J_crit.
    pub current_density: f64,
    pub exponent: f64,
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
