//! Packs the file that `CORELIFE_ENGINE` names. Without one, as for the linter, it packs nothing.

extern crate alloc;

mod lzma;
mod powers;
mod streams;

use lzma_rust2::{LzmaOptions, LzmaWriter};
use std::io::Write;
use std::path::Path;
use std::{env, fs};
use streams::{Mover, Recency, STREAMS, Stream, walk};

struct Splitter<'a> {
    module: &'a [u8],
    moved: usize,
    streams: [Vec<u8>; STREAMS],
    locals: Recency,
}

impl Mover for Splitter<'_> {
    fn byte(&mut self, stream: Stream) -> Option<u8> {
        let byte = *self.module.get(self.moved)?;
        let mut packed = byte;
        if stream.has_locals() {
            packed = self.locals.0.iter().position(|&other| other == byte)? as u8;
            self.locals.take(packed);
        }
        self.streams[stream as usize].push(packed);
        self.moved += 1;
        Some(byte)
    }

    fn moved(&self) -> usize {
        self.moved
    }

    fn start_function(&mut self) {
        self.locals = Recency::new();
    }
}

/// Each stream's length in four bytes, and then the streams.
fn split(module: &[u8]) -> Vec<u8> {
    let mut splitter = Splitter { module, moved: 0, streams: Default::default(), locals: Recency::new() };
    walk(&mut splitter);
    let lengths = splitter.streams.iter().flat_map(|stream| (stream.len() as u32).to_le_bytes());
    lengths.chain(splitter.streams.concat()).collect()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-env-changed=CORELIFE_ENGINE");
    let mut engine = Vec::new();
    if let Ok(path) = env::var("CORELIFE_ENGINE") {
        println!("cargo::rerun-if-changed={path}");
        engine = fs::read(path)?;
    }
    let starts = powers::RUNS.map(|run| {
        let [first, second] = [0, 1].map(|later| powers::entry(run.start() + later));
        let is_start = |bytes: &[u8]| bytes[..8] == first[..8] && bytes[16..] == second[..8];
        engine.windows(24).position(is_start).unwrap_or(engine.len())
    });
    powers::toggle(&mut engine, starts);
    // WebAssembly is not aligned to words, so a byte's position tells nothing of it.
    let options = LzmaOptions {
        dict_size: 1 << 21,
        pb: 0,
        lc: 3,
        lp: 0,
        nice_len: 273,
        depth_limit: 1000,
        ..LzmaOptions::with_preset(9)
    };
    let streams = split(&engine);
    let mut writer = LzmaWriter::new_use_header(Vec::new(), &options, Some(streams.len() as u64))?;
    writer.write_all(&streams)?;
    let packed = writer.finish()?;
    assert!(
        lzma::decode(&packed, streams.len()) == Some(streams),
        "the unpacker reads what the library wrote"
    );
    fs::write(Path::new(&env::var("OUT_DIR")?).join("engine.lzma"), packed)?;
    let constants =
        format!("const ENGINE_BYTES: usize = {};\nconst POWERS: [usize; 2] = {starts:?};\n", engine.len());
    fs::write(Path::new(&env::var("OUT_DIR")?).join("constants.rs"), constants)?;
    Ok(())
}
