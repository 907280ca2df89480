//! How long a multicore chip will live, and what would make it live longer.
//!
//! A scenario (JSON) goes in and a report comes out:
//!
//! ```
//! let scenario = r#"{ "version": 1, "model": "redundancy", "cores": 4, "required": 4, "load": 1,
//!                     "life": { "kind": "exponential" }, "scaleBusy": 8, "scaleIdle": 8 }"#;
//! let report = corelife::evaluate(scenario).unwrap();
//! assert!((report.summary.mttf.value - 2.0).abs() < 1e-9);
//! ```

// `!(x > 0.0)` is how a check is written so that NaN fails it.
#![allow(clippy::neg_cmp_op_on_partial_ord)]
#![warn(missing_docs)]

#[doc(hidden)]
#[deprecated = "kept only for programs written against an earlier release"]
mod compat;
pub mod fields;
pub mod formats;
pub mod lifetime;
pub mod models;
pub mod numeric;
pub mod physics;
pub mod plot;
pub mod sampling;
pub mod scenario;

#[cfg(not(target_arch = "wasm32"))]
pub mod native;
#[cfg(target_arch = "wasm32")]
mod wasm;

#[cfg(not(target_arch = "wasm32"))]
pub use native::evaluate;
