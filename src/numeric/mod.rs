//! Mathematics that knows nothing about chips.

pub mod binomial;
pub mod interpolation;
pub mod quadrature;
pub mod roots;
pub mod series;
pub mod special;
