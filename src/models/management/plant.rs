//! The plant (the chip under control): maps thread placement to power, temperatures and true wear rates.

use super::load::Load;
use super::traffic::{Flow, Traffic};
use crate::models::die::{Die, OutOfRange, RateTable, Tile, Tiling};
use crate::numeric::{Progress, sub_progress};
use crate::physics::heat::{FosterNetwork, PowerPattern};

/// Lowest DVFS level. A level is a core's voltage and frequency, as a fraction of nominal.
pub const MIN_DVFS_LEVEL: f64 = 0.85;
pub const DVFS_STEP: f64 = 0.005;

/// Shortest time scale that the thermal model resolves, in seconds. Shorter events, such as stalls, are less accurate.
const THERMAL_RESOLUTION: f64 = 8e-3;
/// A trace with shorter samples lowers that time scale to its sample length, but not below this, in seconds.
const MIN_THERMAL_RESOLUTION: f64 = 5e-4;

pub struct Plant {
    pub die: Die,
    pub tiling: Tiling,
    /// Distribution of one watt over the blocks: for each core, then each tile's routers, then the shared blocks.
    pub patterns: Vec<PowerPattern>,
    pub load: Load,
    pub traffic: Traffic,
    pub idle_router_watts: f64,
    /// Thread power averaged over threads and time.
    pub mean_thread_watts: f64,
    /// Blocks that get no power from the trace, wherever the threads run.
    pub unpowered: Vec<usize>,
    /// One table per DVFS level, from nominal downwards.
    pub rate_tables: Vec<RateTable>,
}

fn steps_below_nominal(level: f64) -> usize {
    ((1.0 - level) / DVFS_STEP + 0.5) as usize
}

pub fn rate_tables(die: &Die) -> Vec<RateTable> {
    let table = |steps: usize| {
        RateTable::new(&die.wear.causes, die.volts * (1.0 - steps as f64 * DVFS_STEP), die.ambient)
    };
    (0..=steps_below_nominal(MIN_DVFS_LEVEL)).map(table).collect()
}

/// The controller's outputs.
#[derive(Clone, Debug)]
pub struct Setting {
    /// The tile of each thread.
    pub tile_of: Vec<usize>,
    /// Each core's voltage and frequency, as a fraction of nominal.
    pub levels: Vec<f64>,
    /// Fraction of the time for which all threads are paused.
    pub throttle: f64,
    /// Whether every core draws the mean core power: an ideal that no controller can achieve.
    pub is_levelled: bool,
}

impl Setting {
    /// Returns a thread's throughput relative to the unmanaged chip.
    pub fn speed(&self, thread: usize, is_running: bool) -> f64 {
        if is_running { self.levels[self.tile_of[thread]] * (1.0 - self.throttle) } else { 0.0 }
    }
}

impl Plant {
    pub fn tile_count(&self) -> usize {
        self.tiling.tiles.len()
    }

    /// Returns the Foster network that maps the patterns' power to temperatures.
    pub fn dynamics(&self, progress: Progress) -> Result<FosterNetwork, String> {
        let resolution = self.load.trace().map_or(THERMAL_RESOLUTION, |trace| {
            trace.sample_seconds().clamp(MIN_THERMAL_RESOLUTION, THERMAL_RESOLUTION)
        });
        let network =
            self.die.thermal.foster_network(&self.patterns, resolution, &sub_progress(progress, 0.0, 0.8))?;
        Ok(network.with_steady_responses(
            &self.die.thermal.steady_responses(&self.patterns, &sub_progress(progress, 0.8, 1.0))?,
        ))
    }

    pub fn initial_setting(&self) -> Setting {
        let tile_of = (0..self.load.thread_count()).collect();
        Setting { tile_of, levels: vec![1.0; self.tile_count()], throttle: 0.0, is_levelled: false }
    }

    /// Returns the relative traffic of a thread that draws `watts`: 1 at the mean thread power.
    pub fn activity(&self, watts: f64) -> f64 {
        watts / self.mean_thread_watts.max(1e-9)
    }

    /// Returns each pattern's power, given the power in the workload's `columns`. `running` is false for a stalled
    /// thread. Core power is proportional to frequency times voltage squared.
    pub fn watts(
        &self,
        columns: &[f64],
        flows: &[Flow],
        setting: &Setting,
        running: &dyn Fn(usize) -> bool,
    ) -> Vec<f64> {
        let (tiles, threads) = (self.tile_count(), setting.tile_of.len());
        let mut watts = vec![0.0; 2 * tiles + 1];
        if columns.len() > threads {
            watts[tiles..].copy_from_slice(&columns[threads..]);
        } else {
            watts[tiles..2 * tiles].fill(self.idle_router_watts);
        }
        let (cores, routers) = watts.split_at_mut(tiles);
        if setting.is_levelled {
            let total: f64 = columns[..threads].iter().sum();
            cores.fill(total / tiles as f64);
            self.traffic.add_router_power(
                flows,
                &setting.tile_of,
                |_| self.activity(total / threads as f64),
                routers,
            );
            return watts;
        }
        let work = |thread: usize| columns[thread] * setting.speed(thread, running(thread));
        for (thread, &tile) in setting.tile_of.iter().enumerate() {
            cores[tile] = work(thread) * setting.levels[tile] * setting.levels[tile];
        }
        self.traffic.add_router_power(flows, &setting.tile_of, |thread| self.activity(work(thread)), routers);
        watts
    }

    /// Returns each pattern's approximate long-run mean power.
    pub fn mean_watts(&self) -> Vec<f64> {
        let flows = self.load.round(0, 0.0, 1.0).flows;
        self.watts(&self.load.mean_watts(), &flows, &self.initial_setting(), &|_| true)
    }

    /// Returns the rate table for one pattern's blocks. Routers and shared blocks stay at nominal voltage.
    pub fn rate_table(&self, pattern: usize, levels: &[f64]) -> &RateTable {
        &self.rate_tables[levels.get(pattern).map_or(0, |&level| steps_below_nominal(level))]
    }

    /// Returns the wear rate (1/MTTF, per year) of each block and mechanism, at these temperature rises and levels.
    pub fn rates(&self, rises: &[f64], levels: &[f64]) -> Result<Vec<f64>, OutOfRange> {
        let (wear, mechanisms) = (&self.die.wear, self.die.wear.causes.len());
        let mut rates = vec![0.0; rises.len() * mechanisms];
        for (pattern, blocks) in self.tiling.sources().enumerate() {
            let table = self.rate_table(pattern, levels);
            for &block in blocks {
                table.compute_rates(
                    block,
                    rises[block],
                    wear.base_rates[block],
                    &mut rates[block * mechanisms..][..mechanisms],
                )?;
            }
        }
        Ok(rates)
    }

    /// Returns the wear rate of each tile, followed by that of the shared blocks.
    pub fn tile_rates(&self, rates: &[f64]) -> Vec<f64> {
        let (wear, mechanisms) = (&self.die.wear, self.die.wear.causes.len());
        let series_rate = |blocks: &mut dyn Iterator<Item = usize>| {
            wear.series_rate(
                &blocks
                    .flat_map(|block| &rates[block * mechanisms..][..mechanisms])
                    .copied()
                    .collect::<Vec<_>>(),
            )
        };
        let tiles = self.tiling.tiles.iter().map(|tile| series_rate(&mut tile.blocks()));
        tiles.chain([series_rate(&mut self.tiling.shared.iter().copied())]).collect()
    }

    /// Converts the result of `tile_rates` to the MTTF of each tile, followed by that of the chip.
    pub fn mttfs_from_tile_rates(&self, mut tile_rates: Vec<f64>) -> Vec<f64> {
        tile_rates[self.tile_count()] = self.die.wear.series_rate(&tile_rates);
        tile_rates.into_iter().map(|rate| 1.0 / rate.max(1e-30)).collect()
    }

    /// Returns the MTTF of each tile, followed by that of the chip, if `rates` stayed constant.
    pub fn mttfs(&self, rates: &[f64]) -> Vec<f64> {
        self.mttfs_from_tile_rates(self.tile_rates(rates))
    }

    /// Returns each tile's area-weighted mean temperature.
    pub fn tile_kelvins(&self, rises: &[f64]) -> Vec<f64> {
        let area = |block: usize| self.die.plan.blocks[block].area();
        let mean = |tile: &Tile| {
            tile.blocks().map(|block| rises[block] * area(block)).sum::<f64>()
                / tile.blocks().map(area).sum::<f64>()
        };
        self.tiling.tiles.iter().map(|tile| self.die.ambient + mean(tile)).collect()
    }
}
