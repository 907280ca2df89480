//! The steady thermal response to each part's power, from which the temperatures of any state are superposed.

use super::parts::{Part, PerPart};
use crate::numeric::add_scaled;
use std::sync::Arc;

/// Each block's temperature rise per watt in each part.
pub struct PartResponses(pub(super) Arc<Vec<Vec<f64>>>);

impl PartResponses {
    /// Adds to each block's entry in `rises` the effect of `watts` in `part`.
    #[inline]
    pub fn add(&self, rises: &mut [f64], part: Part, watts: f64) {
        add_scaled(rises, &self.0[part.position(self.0.len() / 2)], watts);
    }

    /// Returns each block's temperature rise.
    pub fn rises(&self, watts: &PerPart<f64>) -> Vec<f64> {
        let mut rises = vec![0.0; self.0[0].len()];
        self.0
            .iter()
            .zip(watts.iter())
            .for_each(|(response, &watts)| add_scaled(&mut rises, response, watts));
        rises
    }
}
