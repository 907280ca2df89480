//! Weibull units for importance sampling: their hazard rates are multiplied by factors that may change over time.

use super::life::simd_pow;
use crate::sampling::{Stream, exponentials};
use wide::f64x4;

/// The wear and cumulative hazard of each unit, packed four units to a SIMD vector.
pub struct WeibullUnits {
    shape: f64,
    wears: Vec<f64x4>,
    hazards: Vec<f64x4>,
}

/// Returns the sum of the cumulative hazards of units with these `wears`.
pub fn total_hazard(wears: &[f64x4], shape: f64) -> f64 {
    wears.iter().fold(f64x4::ZERO, |sum, &wears| sum + cumulative_hazards(wears, shape)).reduce_add()
}

fn cumulative_hazards(wears: f64x4, shape: f64) -> f64x4 {
    let is_new = wears.simd_le(f64x4::splat(1e-300));
    is_new.select(f64x4::ZERO, simd_pow(is_new.select(f64x4::ONE, wears), shape))
}

impl WeibullUnits {
    pub fn new(count: usize, shape: f64) -> Self {
        let zeros = vec![f64x4::ZERO; count.div_ceil(4)];
        Self { shape, wears: zeros.clone(), hazards: zeros }
    }

    /// Samples each unit's residual life, as wear, with its hazard rate multiplied by its factor from now on. Earlier
    /// samples can be discarded, because the cumulative hazard at failure is exponential and so memoryless.
    pub fn sample_residual_lives(
        &self,
        factors: &mut dyn Iterator<Item = f64>,
        random: &mut Stream,
    ) -> Vec<f64x4> {
        let mut residual = exponentials(&random.draws(self.wears.len()));
        bytemuck::cast_slice_mut::<_, f64>(&mut residual)
            .iter_mut()
            .zip(factors)
            .for_each(|(residual, factor)| *residual /= factor);
        for ((residual, &hazards), &wears) in residual.iter_mut().zip(&self.hazards).zip(&self.wears) {
            *residual =
                (simd_pow(hazards + *residual, 1.0 / self.shape) - wears).fast_max(f64x4::splat(1e-300));
        }
        residual
    }

    /// Adds `increments` to each unit's wear, and overwrites `increments` with the resulting increase in cumulative
    /// hazard.
    pub fn add_wear(&mut self, increments: &mut [f64x4]) {
        for ((increments, hazards), wears) in
            increments.iter_mut().zip(&mut self.hazards).zip(&mut self.wears)
        {
            *wears += *increments;
            let before = std::mem::replace(hazards, cumulative_hazards(*wears, self.shape));
            *increments = *hazards - before;
        }
    }
}
