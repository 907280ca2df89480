//! The plant (the chip under control): maps thread placement to power, temperatures and true wear rates.

use super::load::Load;
use super::traffic::{Flow, Traffic};
use crate::models::die::{OperatingPoint, OutOfRange, Part, PerPart, TabulatedWear, Tile, TiledDie};
use crate::numeric::Progress;
use crate::physics::heat::{FosterNetwork, PowerPattern};

/// Lowest DVFS level. A level is a core's voltage and frequency, as a fraction of nominal.
pub const MIN_DVFS_LEVEL: f64 = 0.85;
pub const DVFS_STEP: f64 = 0.005;

/// Shortest time scale that the thermal model resolves, in seconds. Shorter events, such as stalls, are less accurate.
const THERMAL_RESOLUTION: f64 = 8e-3;
/// A trace with shorter samples lowers that time scale to its sample length, but not below this, in seconds.
const MIN_THERMAL_RESOLUTION: f64 = 5e-4;

pub struct Plant {
    pub die: TiledDie,
    /// How one watt in each part spreads over its blocks.
    pub patterns: PerPart<PowerPattern>,
    pub load: Load,
    pub traffic: Traffic,
    pub idle_router_watts: f64,
    /// Thread power averaged over threads and time.
    pub mean_thread_watts: f64,
    /// Blocks that get no power from the trace, wherever the threads run.
    pub unpowered: Vec<usize>,
    /// One table per DVFS level, from nominal downwards.
    pub wear_tables: Vec<TabulatedWear>,
}

fn steps_below_nominal(level: f64) -> usize {
    ((1.0 - level) / DVFS_STEP + 0.5) as usize
}

pub fn wear_tables(die: &TiledDie) -> Vec<TabulatedWear> {
    let table = |steps: usize| {
        let volts = die.volts * (1.0 - steps as f64 * DVFS_STEP);
        die.tabulate_wear(&OperatingPoint { volts, ..OperatingPoint::nominal(die) }, 1.0)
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
        self.die.tile_count()
    }

    /// Returns the Foster network that maps the parts' power to temperatures.
    pub fn dynamics(&self, progress: Progress) -> Result<FosterNetwork, String> {
        let resolution = self.load.trace().map_or(THERMAL_RESOLUTION, |trace| {
            trace.sample_seconds().clamp(MIN_THERMAL_RESOLUTION, THERMAL_RESOLUTION)
        });
        self.die.foster_network(&self.patterns, resolution, progress)
    }

    pub fn initial_setting(&self) -> Setting {
        let tile_of = (0..self.load.thread_count()).collect();
        Setting { tile_of, levels: vec![1.0; self.tile_count()], throttle: 0.0, is_levelled: false }
    }

    /// Returns the relative traffic of a thread that draws `watts`: 1 at the mean thread power.
    pub fn activity(&self, watts: f64) -> f64 {
        watts / self.mean_thread_watts.max(1e-9)
    }

    /// Returns each part's power, given the power in the workload's `columns`. `running` is false for a stalled
    /// thread. Core power is proportional to frequency times voltage squared.
    pub fn watts(
        &self,
        columns: &[f64],
        flows: &[Flow],
        setting: &Setting,
        running: &dyn Fn(usize) -> bool,
    ) -> PerPart<f64> {
        let (tiles, threads) = (self.tile_count(), setting.tile_of.len());
        let levelled_total = setting.is_levelled.then(|| columns[..threads].iter().sum::<f64>());
        let mut watts = PerPart::from_fn(tiles, |part| match part {
            Part::Core(_) => levelled_total.map_or(0.0, |total| total / tiles as f64),
            // A trace with more columns than threads has one for each part.
            _ if columns.len() > threads => columns[part.position(tiles)],
            Part::Routers(_) => self.idle_router_watts,
            Part::Shared => 0.0,
        });
        let work = |thread: usize| match levelled_total {
            Some(total) => total / threads as f64,
            None => columns[thread] * setting.speed(thread, running(thread)),
        };
        for (thread, &tile) in setting.tile_of.iter().enumerate().filter(|_| !setting.is_levelled) {
            watts[Part::Core(tile)] = work(thread) * setting.levels[tile] * setting.levels[tile];
        }
        let activity = |thread: usize| self.activity(work(thread));
        self.traffic.add_router_power(flows, &setting.tile_of, activity, watts.routers_mut());
        watts
    }

    /// Returns each part's approximate long-run mean power.
    pub fn mean_watts(&self) -> PerPart<f64> {
        let flows = self.load.round(0, 0.0, 1.0).flows;
        self.watts(&self.load.mean_watts(), &flows, &self.initial_setting(), &|_| true)
    }

    /// Returns the wear table of a part. Routers and shared blocks stay at nominal voltage.
    pub fn wear_table(&self, part: Part, levels: &[f64]) -> &TabulatedWear {
        &self.wear_tables[if let Part::Core(tile) = part { steps_below_nominal(levels[tile]) } else { 0 }]
    }

    /// Returns the wear rate (1/MTTF, per year) of each block and mechanism, at these temperature rises and levels.
    pub fn rates(&self, rises: &[f64], levels: &[f64]) -> Result<Vec<f64>, OutOfRange> {
        let mut rates = vec![0.0; rises.len() * self.die.wear.mechanism_count()];
        self.die.add_rates(rises.iter().copied(), |part| Some(self.wear_table(part, levels)), &mut rates)?;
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
        let tiles = self.die.tiling.tiles.iter().map(|tile| series_rate(&mut tile.blocks()));
        tiles.chain([series_rate(&mut self.die.tiling.shared.iter().copied())]).collect()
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
        self.die.tiling.tiles.iter().map(|tile| self.die.ambient + mean(tile)).collect()
    }
}
