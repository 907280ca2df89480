//! The `--workers` option and the thread pool.

use corelife::fields::Problems;

#[derive(clap::Args)]
pub struct Workers {
    /// How many threads to use [default: one for each core]
    #[arg(long, value_parser = clap::value_parser!(u16).range(1..=1024))]
    workers: Option<u16>,
}

impl Workers {
    pub fn start(&self) -> Result<(), Problems> {
        rayon::ThreadPoolBuilder::new()
            .num_threads(self.workers.map_or(0, usize::from))
            .build_global()
            .map_err(|error| {
                Problems::one("--workers", format!("The threads could not be started: {error}."))
            })
    }
}
