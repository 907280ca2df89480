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
//!
//! [`evaluate`] is all that most programs need. To follow the progress, or to read files that a scenario names by
//! path, create a [`Job`] and pass it to [`run`].

// `!(x > 0.0)` is how a check is written so that NaN fails it.
#![allow(clippy::neg_cmp_op_on_partial_ord)]
#![warn(missing_docs)]

#[doc(hidden)]
#[deprecated = "kept only for programs written against an earlier release"]
mod compat;

// These are public for the command line, the tests and earlier programs. The documented API is re-exported below.
#[doc(hidden)]
pub mod fields;
#[doc(hidden)]
pub mod formats;
#[doc(hidden)]
pub mod lifetime;
#[doc(hidden)]
pub mod models;
#[doc(hidden)]
pub mod numeric;
#[doc(hidden)]
pub mod physics;
#[doc(hidden)]
pub mod plot;
#[doc(hidden)]
pub mod sampling;
#[doc(hidden)]
pub mod scenario;

#[cfg(not(target_arch = "wasm32"))]
#[doc(hidden)]
pub mod native;
#[cfg(target_arch = "wasm32")]
mod wasm;

#[cfg(not(target_arch = "wasm32"))]
#[doc(inline)]
pub use native::{evaluate, run};
#[doc(inline)]
pub use {
    fields::{Notice, Problem, Problems},
    lifetime::Lifetime,
    models::Findings,
    sampling::Estimate,
    scenario::{Job, Report, Summary},
};
