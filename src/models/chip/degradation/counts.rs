//! Per-trial statistics other than the lifetime, stored in a simulation's `extras` array.

/// The number of points in the time grid on which working cores are counted.
pub const GRID_POINTS: usize = 640;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FailureCause {
    TooFewCores,
    /// Enough cores would remain if those disconnected from the network were counted.
    SplitNetwork,
    SharedBlock,
}

/// Offsets into the array, whose first entries are one count for each [`FailureCause`].
const OVERHEATED: usize = 3;
const CORES_LOST: usize = 4;
const CHIPS_FAILED: usize = CORES_LOST + GRID_POINTS;
pub const STATISTIC_COUNT: usize = CHIPS_FAILED + GRID_POINTS;

/// Holds sums over trials during the simulation, and means over trials afterwards.
pub struct Counts<T>(pub T);

impl Counts<&mut [f64]> {
    /// Records a loss of cores. `step` is the first grid point at or after the loss.
    pub fn record_core_loss(&mut self, step: usize, cores: usize) {
        self.0[CORES_LOST + step] += cores as f64;
    }

    pub fn record_chip_failure(&mut self, step: usize, cause: FailureCause, overheated: bool) {
        self.0[CHIPS_FAILED + step] += 1.0;
        self.0[cause as usize] += 1.0;
        self.0[OVERHEATED] += f64::from(overheated);
    }
}

impl Counts<Vec<f64>> {
    pub fn fraction_failed_by(&self, cause: FailureCause) -> f64 {
        self.0[cause as usize]
    }

    /// Returns the fraction of trials in which a block overheated or went into thermal runaway.
    pub fn fraction_overheated(&self) -> f64 {
        self.0[OVERHEATED]
    }

    /// Returns the mean number of cores lost between the previous grid point and `step`.
    pub fn cores_lost(&self, step: usize) -> f64 {
        self.0[CORES_LOST + step]
    }

    pub fn chips_failed(&self, step: usize) -> f64 {
        self.0[CHIPS_FAILED + step]
    }
}
