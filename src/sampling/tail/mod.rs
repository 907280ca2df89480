//! Importance sampling of early failures. `docs/tails.md` describes the method.
//!
//! A run estimates the probability of failure up to one *horizon*. Its trials are divided among *strata*, which are
//! enumerated sequences of failures and cut sets. A trial is a series of *steps*. In each, the sampler adds to the
//! units' hazards, the model runs to the next failure or failures, and the weight takes the likelihood ratio.

mod bias;
mod fit;
mod layout;
mod pilot;
mod plan;
mod policy;
mod process;
mod proposal;
mod scale_free;
mod step;
mod strata;
#[cfg(test)]
mod tests;
mod weighted;

pub(crate) use pilot::plan_tail;
pub(crate) use plan::{TailPlan, TailRequest, TailTarget};
pub use process::{CutSet, FailureProcess, ProcessOutline, Trial, Units};
pub use step::Step;
pub(crate) use weighted::{TailEstimator, TailSampler, WeightedLives};
