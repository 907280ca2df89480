//! What is counted in each life besides its length, laid out as a simulation's extra figures.

/// The working cores are counted at this many times.
pub const COUNTED_TIMES: usize = 640;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    TooFewCores,
    /// There would have been enough, with the cores that were cut off.
    SplitNetwork,
    SharedBlock,
}

/// The places of the figures: one for each [`Ending`] comes first.
const OVERHEATED: usize = 3;
const CORES_LOST: usize = 4;
const CHIPS_LOST: usize = CORES_LOST + COUNTED_TIMES;
pub const FIGURES: usize = CHIPS_LOST + COUNTED_TIMES;

/// Sums over lives while they are simulated, and means over them afterwards.
pub struct Counts<Figures>(pub Figures);

impl Counts<&mut [f64]> {
    /// `step` is the first counted time that is not before the loss.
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

    /// The share of lives in which a block became too hot for the formulas.
    pub fn overheated(&self) -> f64 {
        self.0[OVERHEATED]
    }

    /// Since the counted time before `step`.
    pub fn cores_lost(&self, step: usize) -> f64 {
        self.0[CORES_LOST + step]
    }

    pub fn chips_lost(&self, step: usize) -> f64 {
        self.0[CHIPS_LOST + step]
    }
}
