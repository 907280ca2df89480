//! Heat flow through a stack of layers, a spreader and a sink. docs/heat.md explains the method.
//!
//! Temperatures here are rises above ambient, in kelvin. Without leakage they are linear in the power. A `frequency`
//! is the Laplace variable s, in 1/s; 0 gives the steady state.

mod footprints;
mod foster;
mod geometry;
mod grid;
mod leakage;
mod model;
mod modes;
mod pairwise;
mod patched;
mod periodic;
mod slab;
mod solver;
mod spreading;
mod stack;
#[cfg(test)]
mod tests;
mod uniform;
pub(crate) use solver::ResponseMethod;

#[allow(deprecated)]
pub use crate::compat::heat::*;
pub use solver::PowerPattern;

#[allow(deprecated)]
pub use crate::compat::aliases::heat::*;
pub(crate) use foster::FosterNetwork;
pub(crate) use geometry::{Geometry, MeshResolution};
pub(crate) use leakage::Leakage;
pub(crate) use model::{HeatModel, ThermalModel};
pub(crate) use periodic::{PeriodicSolver, PowerTrace, TimePoint};
pub(crate) use solver::Solver;
pub(crate) use stack::{Material, Patch, Plate, Stack, StackLayer};

const UNSOLVABLE: &str =
    "The package's sizes and conductivities are too far apart to solve for the temperatures.";
