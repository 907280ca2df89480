//! Unpacks the engine into this module's memory, for www/engine/load.ts.

#![cfg_attr(target_arch = "wasm32", no_std)]

extern crate alloc;

mod lzma;
mod powers;
#[cfg(target_arch = "wasm32")]
mod runtime;
mod streams;

use alloc::vec::Vec;
use streams::{Mover, Recency, STREAMS, Stream, walk};

const PACKED: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/engine.lzma"));

include!(concat!(env!("OUT_DIR"), "/constants.rs"));

struct Joiner<'a> {
    /// What is left of each.
    streams: [&'a [u8]; STREAMS],
    module: Vec<u8>,
    locals: Recency,
}

impl Mover for Joiner<'_> {
    fn byte(&mut self, stream: Stream) -> Option<u8> {
        let packed = *self.streams[stream as usize].split_off_first()?;
        let byte = if stream.has_locals() { self.locals.take(packed) } else { packed };
        self.module.push(byte);
        Some(byte)
    }

    fn moved(&self) -> usize {
        self.module.len()
    }

    fn start_function(&mut self) {
        self.locals = Recency::new();
    }
}

fn engine() -> Option<Vec<u8>> {
    let unpacked = lzma::decode(PACKED, 4 * STREAMS + length())?;
    let (lengths, mut rest) = unpacked.split_at(4 * STREAMS);
    let mut joiner =
        Joiner { streams: [&[]; STREAMS], module: Vec::with_capacity(length()), locals: Recency::new() };
    for (stream, length) in joiner.streams.iter_mut().zip(lengths.as_chunks().0) {
        *stream = rest.split_off(..u32::from_le_bytes(*length) as usize)?;
    }
    walk(&mut joiner);
    powers::toggle(&mut joiner.module, POWERS);
    Some(joiner.module).filter(|module| module.len() == length())
}

/// The engine's length in bytes.
#[unsafe(no_mangle)]
pub extern "C" fn length() -> usize {
    ENGINE_BYTES
}

/// Where the engine then starts, or null if it is damaged.
#[unsafe(no_mangle)]
pub extern "C" fn unpack() -> *const u8 {
    engine().map_or(core::ptr::null(), |engine| engine.leak().as_ptr())
}
