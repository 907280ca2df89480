//! General numerical methods, independent of any reliability model.

pub(crate) mod bands;
pub mod binomial;
pub mod cache;
pub mod cholesky;
pub mod interpolation;
pub(crate) mod matrix;
pub mod neural;
pub(crate) mod offset_histogram;
pub(crate) mod poisson;
pub mod quadrature;
pub(crate) mod rainflow;
pub mod roots;
pub mod series;
pub mod special;
pub(crate) mod time_series;
pub(crate) mod tridiagonal;

#[allow(deprecated)]
pub use crate::compat::aliases::numeric::*;
use itertools::Itertools;
use ordered_float::OrderedFloat;

/// Callback that receives the completed fraction (0 to 1) of a long computation.
pub type Progress<'a> = &'a dyn Fn(f64);

/// Returns the progress callback for one stage, which covers the range `from` to `to` of the overall progress.
pub fn sub_progress(progress: Progress, from: f64, to: f64) -> impl Fn(f64) {
    move |done| progress(from + (to - from) * done)
}

/// Adds `scale * values[i]` to each `sums[i]` (axpy).
#[inline]
pub fn add_scaled(sums: &mut [f64], values: &[f64], scale: f64) {
    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += scale * value);
}

/// The indices that sort `values` in ascending order. The sort is stable.
pub(crate) fn argsort(values: impl IntoIterator<Item = f64>) -> Vec<usize> {
    values.into_iter().map(OrderedFloat).zip(0..).sorted_unstable().map(|(_, index)| index).collect()
}

/// The dot product, computed four lanes at a time.
pub(crate) fn dot(left: &[f64], right: &[f64]) -> f64 {
    let ((left_quads, left_rest), (right_quads, right_rest)) =
        (left.as_chunks::<4>(), right.as_chunks::<4>());
    let lane_sums = left_quads
        .iter()
        .zip(right_quads)
        .fold(wide::f64x4::ZERO, |sum, (&a, &b)| sum + wide::f64x4::new(a) * wide::f64x4::new(b));
    lane_sums.to_array().into_iter().chain(left_rest.iter().zip(right_rest).map(|(a, b)| a * b)).sum()
}
