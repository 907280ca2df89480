//! Links the engine, whose `wasm` module has the exports.

use corelife as _;
