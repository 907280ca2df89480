use super::run::Period;
use crate::models::die::Tile;
use serde::Serialize;

/// Results of a managed run, compared with an unmanaged run on the same workload.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct ManagementFindings {
    /// MTTF without the controller, in years.
    pub unmanaged_mttf: f64,
    /// Managed MTTF divided by unmanaged MTTF, minus 1.
    pub gain: f64,
    /// MTTF in years with no policy, if all threads are throttled equally to match the policy's performance loss.
    pub throttled_mttf: f64,
    /// Managed MTTF divided by throttled MTTF, minus 1: the policy's benefit beyond slowing the chip down.
    pub gain_over_throttling: f64,
    /// MTTF in years if every core always drew the mean core power, with no performance loss.
    pub levelled_mttf: f64,
    /// Simulated time of the managed run, including its warm-up.
    pub simulated_seconds: f64,
    /// The target MTTF, in years.
    pub target: f64,
    /// Whether the managed MTTF reaches the target.
    pub target_met: bool,
    /// Fraction of the threads' work lost to stalls, throttling and slower clocks.
    pub performance_loss: f64,
    /// Number of migrations in the window that `managed` covers. A swap counts as two.
    pub migrations: usize,
    /// The network's mean relative error on temperatures that it was not trained on, weighting the tiles' mean and the
    /// chip equally. It is the larger of the managed and the unmanaged run's errors.
    pub estimator_error: f64,
    /// The network's mean relative error on held-out steady states, drawn like the training examples.
    pub estimator_test_error: f64,
    /// Number of training examples. With the exact estimator, this and both errors are 0.
    pub training_examples: usize,
    /// The tiles, as detected or as listed in the scenario.
    pub tiles: Vec<Tile>,
    /// Each thread's mean power, in watts.
    pub thread_watts: Vec<f64>,
    /// Up to 300 control periods of the managed run, evenly spaced over `duration`, or else over the first six seconds.
    pub managed: Vec<Period>,
    /// The corresponding periods of the unmanaged run.
    pub unmanaged: Vec<Period>,
}
