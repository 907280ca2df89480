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
    /// The mean life asked for, in years.
    pub target: f64,
    /// Whether the managed life reaches it.
    pub target_met: bool,
    /// The share of the threads' work lost to stalls and to slower clocks.
    pub performance_loss: f64,
    /// Threads moved. A swap counts two.
    pub migrations: usize,
    /// The network's mean relative error, half the tiles' and half the chip's, on the managed run's own temperatures.
    pub estimator_error: f64,
    /// The same on steady examples like those of its training, which were kept out of it.
    pub estimator_test_error: f64,
    /// How many states the network learnt from. With the exact estimator, this and both errors are 0.
    pub training_examples: usize,
    /// As found or listed.
    pub tiles: Vec<Tile>,
    /// Each thread's mean power.
    pub thread_watts: Vec<f64>,
    /// Up to 300 control periods of each run, evenly spread.
    pub managed: Vec<Period>,
    /// The same periods of the run without the controller.
    pub unmanaged: Vec<Period>,
}
