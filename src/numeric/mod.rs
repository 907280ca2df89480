//! Mathematics that knows nothing about chips.

pub mod binomial;
pub mod cache;
pub mod cholesky;
pub mod interpolation;
pub mod quadrature;
pub mod roots;
pub mod series;
pub mod special;

/// Is told the share of a long computation that is done.
pub type Progress<'a> = &'a dyn Fn(f64);
