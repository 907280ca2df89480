//! General numerical methods, independent of any reliability model.

pub(crate) mod bands;
pub mod binomial;
pub mod cache;
pub mod cholesky;
pub mod interpolation;
pub(crate) mod matrix;
pub mod neural;
pub(crate) mod poisson;
pub mod quadrature;
pub(crate) mod rainflow;
pub mod roots;
pub mod series;
pub mod sort;
pub mod special;
pub(crate) mod spread;
pub(crate) mod time_series;
pub(crate) mod tridiagonal;

/// Callback that receives the completed fraction (0 to 1) of a long computation.
pub type Progress<'a> = &'a dyn Fn(f64);

/// Returns the progress callback for one stage, which covers the range `from` to `to` of the overall progress.
pub fn part_of(progress: Progress, from: f64, to: f64) -> impl Fn(f64) {
    move |done| progress(from + (to - from) * done)
}

/// Adds `scale * values[i]` to each `sums[i]` (axpy).
#[inline]
pub fn add_scaled(sums: &mut [f64], values: &[f64], scale: f64) {
    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += scale * value);
}
