//! The result that the exact methods share.

/// The mean wear accumulated in each state, with error bounds.
pub struct StateWear {
    pub means: Vec<f64>,
    pub errors: Vec<f64>,
}
