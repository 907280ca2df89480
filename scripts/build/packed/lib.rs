//! Unpacks the engine into this module's memory, for www/engine/load.ts.

use lzma_rust2::{LzmaReader, Read};

const PACKED: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/engine.lzma"));

/// The engine's length in bytes.
#[unsafe(no_mangle)]
pub extern "C" fn length() -> usize {
    const { usize::from_str_radix(env!("ENGINE_BYTES"), 10) }.unwrap_or(0)
}

/// Where the engine then starts, or null if it is damaged.
#[unsafe(no_mangle)]
pub extern "C" fn unpack() -> *const u8 {
    let engine = vec![0; length()].leak();
    match LzmaReader::new_mem_limit(PACKED, u32::MAX, None).and_then(|mut reader| reader.read_exact(engine)) {
        Ok(()) => engine.as_ptr(),
        Err(_) => std::ptr::null(),
    }
}
