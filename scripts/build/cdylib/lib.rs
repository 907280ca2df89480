//! Links the engine, whose `wasm` module has the exports.

// Without SIMD the engine would still build, and run several times slower.
#[cfg(all(target_arch = "wasm32", not(target_feature = "simd128")))]
compile_error!("The engine needs WebAssembly SIMD. Add -Ctarget-feature=+simd128 to RUSTFLAGS.");

use corelife as _;
