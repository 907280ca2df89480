//! What the controller observes.

use super::traffic::Flow;

/// The controller's inputs, from the period that has just ended.
pub struct Readings<'a> {
    /// Estimated MTTF of each tile, followed by that of the chip.
    pub mttfs: &'a [f64],
    pub kelvins: &'a [f64],
    /// The power that each thread would have drawn without management.
    pub thread_watts: &'a [f64],
    pub flows: &'a [Flow],
}
