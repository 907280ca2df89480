//! Mathematics that knows nothing about chips.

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

/// Is told the share of a long computation that is done.
pub type Progress<'a> = &'a dyn Fn(f64);

/// The progress of one stage, which takes the whole from `from` to `to`.
pub fn part_of(progress: Progress, from: f64, to: f64) -> impl Fn(f64) {
    move |done| progress(from + (to - from) * done)
}

/// Adds `scale` times each value to its sum.
#[inline]
pub fn add_scaled(sums: &mut [f64], values: &[f64], scale: f64) {
    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += scale * value);
}
