//! Monte Carlo and quasi-Monte Carlo for any model: random draws, batches, mergeable statistics and the stopping rule.
//!
//! Trials come in *groups*, each with its own random stream or its own scramble of the Sobol points. A *batch* is a
//! range of groups, and its result is a pure function of the simulation and its [`Batch`]. The [`Tracker`] issues
//! batches and merges their results in order, so results depend on neither the number of workers nor their speed.

mod batch;
mod draws;
mod estimate;
mod histogram;
mod plan;
mod sample;
mod sobol;
pub(crate) mod tail;
mod tally;
mod tracker;

#[allow(deprecated)]
pub use crate::compat::aliases::sampling::*;
pub(crate) use batch::run_tail_batch;
pub use batch::{Batch, Simulation, run_batch};
pub use draws::{Sampler, Stream, exponentials, independent_draws, to_unit_interval};
pub use estimate::Estimate;
pub(crate) use estimate::finite_or_null;
pub use histogram::Survival;
pub use plan::{Goal, SamplingOptions, SamplingPlan, Stage};
pub use sample::{Sample, Samples};
pub use tally::Tally;
pub(crate) use tracker::FIRST_TAIL_KEY;
pub use tracker::{Tracker, run_to_completion};
