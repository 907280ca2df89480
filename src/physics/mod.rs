//! How silicon wears out.

pub mod life;
