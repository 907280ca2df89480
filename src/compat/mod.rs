//! Released items that the engine no longer uses. Each is re-exported at its released path with its released signature,
//! which `tests/engine/released_api.rs` checks. Nothing else in the crate may depend on this module.

#![allow(deprecated, missing_docs)]

pub mod aliases;
pub mod cache;
pub mod cholesky;
pub mod heat;
mod methods;
pub mod model;
pub mod sort;
