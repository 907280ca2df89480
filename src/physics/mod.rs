//! Physics of failure: lifetime distributions, wear-out mechanisms, floorplans and heat flow.

pub mod black;
pub(crate) mod fatigue;
pub mod floorplan;
pub mod heat;
pub(crate) mod history;
pub mod life;
pub mod mechanisms;
pub(crate) mod overlaps;
pub(crate) mod placement;
pub(crate) mod weibull;
pub(crate) mod weibull_units;

/// The Boltzmann constant, in eV/K.
pub const BOLTZMANN: f64 = 8.617_333_262e-5;
/// Hours in a year of 365 days.
pub const HOURS_IN_YEAR: f64 = crate::fields::HOURS_IN_YEAR;
/// 0 °C in kelvin.
pub const ZERO_CELSIUS: f64 = crate::fields::ZERO_CELSIUS;
