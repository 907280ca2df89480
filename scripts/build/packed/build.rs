//! Packs the file that `CORELIFE_ENGINE` names. Without one, as for the linter, it packs nothing.

use lzma_rust2::{LzmaOptions, LzmaWriter};
use std::io::Write;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-env-changed=CORELIFE_ENGINE");
    let mut engine = Vec::new();
    if let Ok(path) = env::var("CORELIFE_ENGINE") {
        println!("cargo::rerun-if-changed={path}");
        engine = fs::read(path)?;
    }
    // WebAssembly is not aligned to words, so a byte's position tells nothing of it.
    let options = LzmaOptions { dict_size: 1 << 21, pb: 0, nice_len: 273, ..LzmaOptions::with_preset(9) };
    let file = fs::File::create(Path::new(&env::var("OUT_DIR")?).join("engine.lzma"))?;
    let mut writer = LzmaWriter::new_use_header(file, &options, Some(engine.len() as u64))?;
    writer.write_all(&engine)?;
    writer.finish()?;
    println!("cargo::rustc-env=ENGINE_BYTES={}", engine.len());
    Ok(())
}
