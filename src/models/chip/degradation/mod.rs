//! Graceful degradation: a tiled chip that survives its first failure. The model is not from a single paper: it
//! combines REST's floorplan and wear, CALIPER's load redistribution, Huang and Xu's spares, and network partitioning.

mod counts;
mod cut_sets;
mod degrading_chip;
mod fields;
mod findings;
mod leakage;
mod loads;
mod playback;
mod process;
mod search;
mod settings;
mod simulation;
mod spares;
mod state;
mod thermal_state;

pub(crate) use fields::DegradationInput;
pub use findings::DegradationFindings;

pub(super) use degrading_chip::DegradingChip;
pub(super) use search::SpareSearch;
pub(super) use settings::{Degradation, SearchRequest};
