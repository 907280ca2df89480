//! Links the engine, whose `wasm` module has the exports.

use corelife as _;

/// Only statrs calls this, to reflect the gamma function. The standard one is exact for angles of any size, with 5 kB of
/// code and digits of π; this is as good for angles under a few turns.
#[cfg(target_arch = "wasm32")]
#[unsafe(no_mangle)]
extern "C" fn sin(angle: f64) -> f64 {
    use std::f64::consts::TAU;
    let angle = angle - TAU * (angle / TAU).round_ties_even();
    let next = |term: f64, order: u32| -term * angle * angle / f64::from(2 * order * (2 * order + 1));
    (1..20).fold((angle, angle), |(sum, term), order| (sum + next(term, order), next(term, order))).0
}
