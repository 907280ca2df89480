//! Monte Carlo and quasi-Monte Carlo for any model: random draws, batches, mergeable statistics and the stopping rule.
//!
//! Trials come in *groups*, each with its own random stream or its own scramble of the Sobol points. A *batch* is a
//! range of groups, and its result is a pure function of the simulation and its [`Ticket`]. The [`Tracker`] issues
//! batches and merges their results in order, so results depend on neither the number of workers nor their speed.

mod batch;
mod draws;
mod estimate;
mod histogram;
mod recipe;
mod sample;
mod sobol;
pub(crate) mod tail;
mod tally;
mod tracker;

pub(crate) use batch::run_tilted_batch;
pub use batch::{Simulation, Ticket, run_batch};
pub use draws::{Sampler, Stream, exponentials, independent_draws, unit};
pub use estimate::Estimate;
pub(crate) use estimate::finite_or_null;
pub use histogram::Survival;
pub use recipe::{Goal, Recipe, SamplingOptions, Stage};
pub use sample::{Sample, Samples};
pub use tally::Tally;
pub(crate) use tracker::TAIL;
pub use tracker::{Tracker, run_here};
