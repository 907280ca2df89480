//! How silicon wears out.

pub mod black;
pub mod life;

/// In eV/K.
pub const BOLTZMANN: f64 = 8.617_333_262e-5;
pub const HOURS_IN_YEAR: f64 = 8760.0;
