//! Per-trial statistics other than the lifetime, stored in a simulation's `extras` array.

/// The number of points in the time grid on which working cores are counted.
pub const COUNTED_TIMES: usize = 640;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    TooFewCores,
    /// Enough cores would remain if those disconnected from the network were counted.
    SplitNetwork,
    SharedBlock,
}

/// Offsets into the array, whose first entries are one count for each [`Ending`].
const OVERHEATED: usize = 3;
const CORES_LOST: usize = 4;
const CHIPS_LOST: usize = CORES_LOST + COUNTED_TIMES;
pub const FIGURES: usize = CHIPS_LOST + COUNTED_TIMES;

/// Holds sums over trials during the simulation, and means over trials afterwards.
pub struct Counts<Figures>(pub Figures);

impl Counts<&mut [f64]> {
    /// Records a loss of cores. `step` is the first grid point at or after the loss.
    pub fn lose_cores(&mut self, step: usize, cores: usize) {
        self.0[CORES_LOST + step] += cores as f64;
    }

    pub fn lose_chip(&mut self, step: usize, ending: Ending, overheated: bool) {
        self.0[CHIPS_LOST + step] += 1.0;
        self.0[ending as usize] += 1.0;
        self.0[OVERHEATED] += f64::from(overheated);
    }
}

impl Counts<Vec<f64>> {
    pub fn ended_by(&self, ending: Ending) -> f64 {
        self.0[ending as usize]
    }

    /// Returns the fraction of trials in which a block overheated or went into thermal runaway.
    pub fn overheated(&self) -> f64 {
        self.0[OVERHEATED]
    }

    /// Returns the mean number of cores lost between the previous grid point and `step`.
    pub fn cores_lost(&self, step: usize) -> f64 {
        self.0[CORES_LOST + step]
    }

    pub fn chips_lost(&self, step: usize) -> f64 {
        self.0[CHIPS_LOST + step]
    }
}
