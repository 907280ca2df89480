//! Heat flow through a stack of layers, such as die, interface, spreader and sink, by finite volumes.
//!
//! Each layer has one node for each cell of a grid, on its face towards the transistors. Temperatures here are rises
//! above ambient, in kelvin, and linear in the power.

mod grid;
mod model;
mod network;
mod released;
mod response;
mod stack;

pub use network::Network;
#[doc(hidden)]
pub use released::{Layer, Package, patterns_key, steady_responses, steady_rises};
pub use response::{Dynamics, Pattern};

pub(crate) use model::ThermalModel;
pub(crate) use stack::{Stack, StackLayer};
