//! Heat flow through die, interface, spreader and sink, by finite volumes.
//!
//! Each layer has one node for each cell of a grid, on its face towards the transistors. Temperatures here are rises
//! above ambient, and linear in the power.

mod grid;
mod network;
mod package;
mod response;

pub use network::{Network, steady_rises};
pub use package::{Layer, Package};
pub use response::{Dynamics, Pattern, patterns_key, steady_responses};
