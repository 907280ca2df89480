//! Weibull units for importance sampling: their hazard rates are multiplied by factors that may change over time.

use super::life::powers;
use crate::sampling::{Stream, exponentials};
use wide::f64x4;

/// The wear and cumulative hazard of each unit, packed four units to a SIMD vector.
pub struct WearingUnits {
    shape: f64,
    wears: Vec<f64x4>,
    hazards: Vec<f64x4>,
}

/// Returns the sum of the cumulative hazards of units with these `wears`.
pub fn total_hazard(wears: &[f64x4], shape: f64) -> f64 {
    wears.iter().fold(f64x4::ZERO, |sum, &wears| sum + hazards_of(wears, shape)).reduce_add()
}

fn hazards_of(wears: f64x4, shape: f64) -> f64x4 {
    let is_new = wears.simd_le(f64x4::splat(1e-300));
    is_new.select(f64x4::ZERO, powers(is_new.select(f64x4::ONE, wears), shape))
}

impl WearingUnits {
    pub fn new(count: usize, shape: f64) -> Self {
        let new = vec![f64x4::ZERO; count.div_ceil(4)];
        Self { shape, wears: new.clone(), hazards: new }
    }

    /// Samples each unit's residual life, as wear, with its hazard rate multiplied by its factor from now on. Earlier
    /// samples can be discarded, because the cumulative hazard at failure is exponential and so memoryless.
    pub fn draw_lives_left(&self, factors: &mut dyn Iterator<Item = f64>, random: &mut Stream) -> Vec<f64x4> {
        let mut left = exponentials(&random.draws(self.wears.len()));
        bytemuck::cast_slice_mut::<_, f64>(&mut left)
            .iter_mut()
            .zip(factors)
            .for_each(|(left, factor)| *left /= factor);
        for ((left, &hazards), &wears) in left.iter_mut().zip(&self.hazards).zip(&self.wears) {
            *left = (powers(hazards + *left, 1.0 / self.shape) - wears).fast_max(f64x4::splat(1e-300));
        }
        left
    }

    /// Adds `taken` to each unit's wear, and overwrites `taken` with the resulting increase in cumulative hazard.
    pub fn wear(&mut self, taken: &mut [f64x4]) {
        for ((taken, hazards), wears) in taken.iter_mut().zip(&mut self.hazards).zip(&mut self.wears) {
            *wears += *taken;
            let before = std::mem::replace(hazards, hazards_of(*wears, self.shape));
            *taken = *hazards - before;
        }
    }
}
