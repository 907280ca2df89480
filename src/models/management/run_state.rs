//! The timing and the state of a run.

use super::controller::Controller;
use crate::numeric::add_scaled;

/// The division of a run into rounds, control periods and time steps.
#[derive(Clone, Copy, Debug)]
pub struct Timing {
    /// Length of a control period, in seconds.
    pub period: f64,
    pub steps_per_period: usize,
    pub periods_per_round: usize,
}

/// The state of a chip and its controller during a run.
#[derive(Clone)]
pub struct RunState {
    pub controller: Controller,
    /// State of the Foster network: each part's power, low-pass filtered by each time constant.
    pub thermal_state: Vec<f64>,
    pub periods_done: usize,
    pub rounds_done: u64,
}

/// Adds `scale` times `values` to `sums`, which is extended with zeros if empty.
pub fn accumulate(sums: &mut Vec<f64>, values: &[f64], scale: f64) {
    sums.resize(values.len(), 0.0);
    add_scaled(sums, values, scale);
}
