//! The chip under control: from where the threads run to temperatures, and from those to true rates of wear.

use super::traffic::Traffic;
use super::workload::Workload;
use crate::models::die::{Die, OutOfRange, Tile, Tiling};
use crate::numeric::{Progress, part_of};
use crate::physics::heat::{Lags, Pattern};
use crate::physics::history::{Segment, Temperatures};
use std::sync::Arc;

/// The lowest voltage and frequency, as a share of the full ones.
pub const LOWEST_LEVEL: f64 = 0.85;

/// In seconds. Over a shorter stretch, such as a thread's stall, temperatures are followed less closely.
const SHORTEST_CHANGE: f64 = 8e-3;

pub struct Plant {
    pub die: Die,
    pub tiling: Tiling,
    /// How a watt spreads over the blocks: of each core, then of each tile's routers, then of the shared blocks.
    pub patterns: Vec<Pattern>,
    pub workload: Arc<Workload>,
    pub traffic: Traffic,
    pub idle_router_watts: f64,
    /// The mean over threads and time.
    pub thread_watts: f64,
    /// The blocks to which a trace gives no power, wherever the threads run.
    pub unpowered: Vec<usize>,
}

/// What the controller sets.
#[derive(Clone, Debug)]
pub struct Setting {
    /// The tile of each thread.
    pub tile_of: Vec<usize>,
    /// Each core's voltage and frequency, as a share of the full ones.
    pub levels: Vec<f64>,
}

impl Plant {
    pub fn tiles(&self) -> usize {
        self.tiling.tiles.len()
    }

    /// How the temperatures follow the patterns' power.
    pub fn dynamics(&self, progress: Progress) -> Result<Lags, String> {
        let lags = self.die.thermal.lags(&self.patterns, SHORTEST_CHANGE, &part_of(progress, 0.0, 0.8))?;
        Ok(lags
            .settling_on(&self.die.thermal.steady_responses(&self.patterns, &part_of(progress, 0.8, 1.0))?))
    }

    pub fn first_setting(&self) -> Setting {
        Setting { tile_of: (0..self.workload.threads).collect(), levels: vec![1.0; self.tiles()] }
    }

    /// The watts of each pattern, given those of the workload's columns. `running` is each thread's share of the time
    /// not stalled. Power goes as the frequency times the square of the voltage.
    pub fn watts(&self, columns: &[f64], setting: &Setting, running: &[f64]) -> Vec<f64> {
        let (tiles, threads) = (self.tiles(), self.workload.threads);
        let mut watts = vec![0.0; 2 * tiles + 1];
        if columns.len() > threads {
            watts[tiles..].copy_from_slice(&columns[threads..]);
        } else {
            watts[tiles..2 * tiles].fill(self.idle_router_watts);
        }
        let work =
            |thread: usize| columns[thread] * running[thread] * setting.levels[setting.tile_of[thread]];
        for (thread, &tile) in setting.tile_of.iter().enumerate() {
            watts[tile] = work(thread) * setting.levels[tile] * setting.levels[tile];
        }
        self.traffic.heat(
            &setting.tile_of,
            |thread| work(thread) / self.thread_watts.max(1e-9),
            &mut watts[tiles..],
        );
        watts
    }

    /// One over the mean life in years of every block under every cause, while these rises and levels hold. Routers
    /// and shared blocks keep the full voltage.
    pub fn rates(&self, rises: &[f64], levels: &[f64]) -> Result<Vec<f64>, OutOfRange> {
        let ambient = self.die.ambient;
        let mut volts = vec![self.die.volts; rises.len()];
        for (tile, level) in self.tiling.tiles.iter().zip(levels) {
            tile.core.iter().for_each(|&block| volts[block] *= level);
        }
        let temperatures = Temperatures::Steady(rises.iter().map(|rise| ambient + rise.max(0.0)).collect());
        self.die.wear.rates_during(&Segment { duration: 1.0, temperatures, volts, ambient })
    }

    /// The mean life of each tile, and last of the chip, if these `rates` held for good.
    pub fn lives(&self, rates: &[f64]) -> Vec<f64> {
        let (wear, causes) = (&self.die.wear, self.die.wear.causes.len());
        let of = |blocks: &mut dyn Iterator<Item = usize>| {
            wear.in_series(
                &blocks.flat_map(|block| &rates[block * causes..][..causes]).copied().collect::<Vec<_>>(),
            )
        };
        let mut parts: Vec<f64> = self
            .tiling
            .tiles
            .iter()
            .map(|tile| of(&mut tile.blocks()))
            .chain([of(&mut self.tiling.shared.iter().copied())])
            .collect();
        // The whole chip takes the place of the shared blocks.
        parts[self.tiles()] = wear.in_series(&parts);
        parts.into_iter().map(|rate| 1.0 / rate.max(1e-30)).collect()
    }

    /// What each tile's sensor reads: its mean temperature by area.
    pub fn tile_kelvins(&self, rises: &[f64]) -> Vec<f64> {
        let area = |block: usize| self.die.plan.blocks[block].area();
        let mean = |tile: &Tile| {
            tile.blocks().map(|block| rises[block] * area(block)).sum::<f64>()
                / tile.blocks().map(area).sum::<f64>()
        };
        self.tiling.tiles.iter().map(|tile| self.die.ambient + mean(tile)).collect()
    }
}
