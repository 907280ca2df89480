use super::run::Period;
use crate::models::die::Tile;
use serde::Serialize;

/// A managed run, beside an unmanaged one on the same workload.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct ManagementFindings {
    /// The mean life without the controller, in years.
    pub unmanaged_mttf: f64,
    /// The managed life over the unmanaged one, less 1.
    pub gain: f64,
    /// The mean life with no policy, if all threads are paused alike for as much of the time as the policy loses.
    pub throttled_mttf: f64,
    /// The managed life over that one, less 1: what the policy is worth beyond merely slowing down.
    pub gain_over_throttling: f64,
    /// The mean life if every core always had the mean of the threads' power, at no cost.
    pub levelled_mttf: f64,
    /// Of the managed run, its warm-up included.
    pub simulated_seconds: f64,
    /// The mean life asked for, in years.
    pub target: f64,
    /// Whether the managed life reaches it.
    pub target_met: bool,
    /// The share of the threads' work lost to stalls and to slower clocks.
    pub performance_loss: f64,
    /// Threads moved in the stretch that `managed` shows. A swap counts two.
    pub migrations: usize,
    /// The network's mean relative error, half the tiles' and half the chip's, on temperatures that it was not
    /// trained on: the worse of the managed run's and the unmanaged run's.
    pub estimator_error: f64,
    /// The same on steady examples like those of its training, which were kept out of it.
    pub estimator_test_error: f64,
    /// How many states the network learnt from. With the exact estimator, this and both errors are 0.
    pub training_examples: usize,
    /// As found or listed.
    pub tiles: Vec<Tile>,
    /// Each thread's mean power.
    pub thread_watts: Vec<f64>,
    /// Up to 300 control periods, evenly spread over the `duration` or else over the first six seconds.
    pub managed: Vec<Period>,
    /// The same periods of the run without the controller.
    pub unmanaged: Vec<Period>,
}
